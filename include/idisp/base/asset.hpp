#pragma once

#include <span>
#include <string_view>

namespace idisp {

/// A file of the source tree that the build puts into the program.
struct Asset {
    std::string_view name;
    std::string_view content;
};

} // namespace idisp
