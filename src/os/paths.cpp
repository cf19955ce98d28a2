#include "idisp/os/files.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include <glob.h>
#include <unistd.h>

namespace idisp::os {

namespace fs = std::filesystem;

bool exists(const Path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

bool is_folder(const Path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

void refuse_special_file(const Path& path) {
    std::error_code ignored;
    if (fs::is_other(path, ignored))
        throw bad_input(format_text("{} is a device or a pipe", path), "name an ordinary file");
}

void make_folders(const Path& path) {
    std::error_code failure;
    fs::create_directories(path, failure);
    if (failure)
        throw bad_input(format_text("cannot create the folder {}: {}", path, failure.message()),
                        "check the name and the permissions");
}

Path make_temporary_folder() {
    Path path = join_path(variable("TMPDIR").value_or("/tmp"), "idisp-XXXXXX");
    if (::mkdtemp(path.data()) == nullptr)
        throw bad_input("cannot create a temporary folder: " + last_error(), "set TMPDIR to a folder you can write to");
    return path;
}

void remove(const Path& path) {
    std::error_code ignored;
    fs::remove(path, ignored);
}

void make_link(const Path& link, const Path& target) {
    std::error_code failure;
    if (fs::is_symlink(link, failure))
        remove(link);
    fs::create_symlink(target, link, failure);
    if (failure)
        throw bad_input(format_text("cannot create the link {}: {}", link, failure.message()), "use an empty folder");
}

bool is_newer(const Path& file, const Path& other) {
    std::error_code failure;
    std::error_code other_failure;
    const bool is_later = fs::last_write_time(file, failure) > fs::last_write_time(other, other_failure);
    return is_later && !failure && !other_failure;
}

std::vector<std::string> list_folder(const Path& path) {
    std::vector<std::string> names;
    std::error_code failure;
    for (fs::directory_iterator entry(path.empty() ? "." : path, failure), end; !failure && entry != end;
         entry.increment(failure))
        names.push_back(entry->path().filename());
    std::sort(names.begin(), names.end());
    return names;
}

std::vector<Path> matching_files(const std::string& pattern) {
    glob_t found{};
    ::glob(pattern.c_str(), 0, nullptr, &found);
    std::vector<Path> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    ::globfree(&found);
    return paths;
}

Path real_path(const Path& path) {
    std::error_code ignored;
    return fs::canonical(path, ignored);
}

bool is_plain_file(const Path& path) {
    std::error_code ignored;
    return path != "-" && !path.starts_with("/dev/") && fs::is_regular_file(path, ignored);
}

Path absolute_path(const Path& path) {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

Path folder_of(const Path& path) {
    return fs::path(path).parent_path();
}

std::string file_name(const Path& path) {
    return fs::path(path).filename();
}

std::string stem_of(const Path& path) {
    return fs::path(path).stem();
}

Path join_path(const Path& folder, const Path& path) {
    return fs::path(folder) / path;
}

} // namespace idisp::os
