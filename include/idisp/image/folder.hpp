#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/file_record.hpp"

namespace idisp {

/// In the order of their names. `further_suffixes`, in lower case, count as images too.
Words names_of_images_in(const os::Path& folder, const Words& further_suffixes = {});

/// `paths`, with the images in a folder in place of that folder. Throws if a folder has none.
std::vector<os::Path> with_folders_opened(std::span<const os::Path> paths, const Words& further_suffixes = {});

} // namespace idisp
