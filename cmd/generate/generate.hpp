#pragma once

#include "cli/spec.hpp"
#include "idisp/os/files.hpp"

/// The files that follow from the command definitions. Paths are from the top of the source tree.
namespace idisp::cli {

struct Generated {
    os::Path path;
    Bytes bytes;
};

std::vector<Generated> man_pages();
std::vector<Generated> completions();

} // namespace idisp::cli
