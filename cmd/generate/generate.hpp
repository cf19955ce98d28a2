#pragma once

#include "cli/spec.hpp"
#include "idisp/os/files.hpp"

/// The files that follow from the command definitions. Paths are from the top of the source tree.
namespace idisp::cli {

std::vector<os::FileContents> man_pages();
std::vector<os::FileContents> completions();

} // namespace idisp::cli
