#include "idisp/image/folder.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

namespace idisp {
namespace {

/// By the name and not by the content, so that a damaged image is reported and a backup such as a.png~ is not taken.
/// Hidden files are passed over: macOS leaves a ._a.png beside each a.png on a USB stick.
bool is_named_like_an_image(const std::string& name, const Words& suffixes) {
    const std::string lower = lower_case(name);
    const auto ends_name = [&](const std::string& suffix) { return lower.ends_with(suffix); };
    return !name.starts_with('.') && std::any_of(suffixes.begin(), suffixes.end(), ends_name);
}

std::vector<os::Path> images_in(const os::Path& folder, const Words& suffixes) {
    std::vector<os::Path> images;
    for (const std::string& name : os::list_folder(folder)) {
        const os::Path path = os::join_path(folder, name);
        if (!is_named_like_an_image(name, suffixes) || os::is_folder(path))
            continue;
        os::refuse_special_file(path);
        images.push_back(path);
    }
    if (images.empty())
        throw bad_input(format_text("the folder {} has no images, or cannot be read", folder),
                        "an image's name ends in one of " + join(suffixes, " ") + "; folders within it are not opened");
    return images;
}

} // namespace

std::vector<os::Path> with_folders_opened(std::span<const os::Path> paths, const Words& further_suffixes) {
    Words suffixes{".png", ".apng", ".bmp", ".jpg", ".jpeg", ".jfif", ".gif", ".webp", ".svg"};
    suffixes.insert(suffixes.end(), further_suffixes.begin(), further_suffixes.end());
    std::vector<os::Path> files;
    for (const os::Path& path : paths) {
        const bool is_folder = path != "-" && os::is_folder(path);
        const std::vector<os::Path> more = is_folder ? images_in(path, suffixes) : std::vector{path};
        files.insert(files.end(), more.begin(), more.end());
    }
    return files;
}

} // namespace idisp
