#include "idisp/image/folder.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

namespace idisp {
namespace {

/// By the name and not by the content, so that a damaged image is reported and a backup such as a.png~ is not taken.
/// Hidden files are passed over: macOS leaves a ._a.png beside each a.png on a USB stick.
bool is_named_like_an_image(const std::string& name, const Words& suffixes) {
    return !name.starts_with('.') && has_suffix(name, suffixes);
}

Words image_suffixes(const Words& further) {
    Words suffixes{".png", ".apng", ".bmp", ".jpg", ".jpeg", ".jfif", ".gif", ".webp", ".svg"};
    suffixes.insert(suffixes.end(), further.begin(), further.end());
    return suffixes;
}

} // namespace

Words names_of_images_in(const os::Path& folder, const Words& further_suffixes) {
    const Words suffixes = image_suffixes(further_suffixes);
    Words names = os::list_folder(folder);
    std::erase_if(names, [&](const std::string& name) {
        return !is_named_like_an_image(name, suffixes) || os::is_folder(os::join_path(folder, name));
    });
    return names;
}

std::vector<os::Path> with_folders_opened(std::span<const os::Path> paths, const Words& further_suffixes) {
    std::vector<os::Path> files;
    for (const os::Path& path : paths) {
        if (path == "-" || !os::is_folder(path)) {
            files.push_back(path);
            continue;
        }
        const Words names = names_of_images_in(path, further_suffixes);
        if (names.empty())
            throw bad_input(format_text("the folder {} has no images, or cannot be read", path),
                            format_text("an image's name ends in one of {}; folders within it are not opened",
                                        join(image_suffixes(further_suffixes), " ")));
        for (const std::string& name : names) {
            const os::Path file = os::join_path(path, name);
            os::refuse_special_file(file);
            files.push_back(file);
        }
    }
    return files;
}

} // namespace idisp
