#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/file_record.hpp"

namespace idisp {

/// `paths`, with the images in a folder in place of that folder, in the order of their names. Throws if a folder has
/// none. `further_suffixes`, in lower case, count as images too.
std::vector<os::Path> with_folders_opened(std::span<const os::Path> paths, const Words& further_suffixes = {});

} // namespace idisp
