#pragma once

#include <span>
#include <string_view>

namespace idisp::web {

/// A file of src/simulator/web/page, which the build puts into the program.
struct Asset {
    std::string_view name;
    std::string_view content;
};

std::span<const Asset> assets();

} // namespace idisp::web
