#include "idisp/os/file_watch.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/descriptor.hpp"

#include <sys/stat.h>

namespace idisp::os {
namespace {

using SystemTime = std::chrono::system_clock::time_point;

/// When a file last changed, and a text that is different after any change.
std::pair<SystemTime, std::string> look_at(const Path& path) {
    struct stat status {};
    ::stat(path.c_str(), &status);
#ifdef __APPLE__
    const timespec changed = status.st_ctimespec;
#else
    const timespec changed = status.st_ctim;
#endif
    const Duration since_epoch = std::chrono::seconds(changed.tv_sec) + Duration(changed.tv_nsec);
    return {SystemTime(std::chrono::duration_cast<SystemTime::duration>(since_epoch)),
            format_text("{}/{}/{}", since_epoch.count(), status.st_size, status.st_ino)};
}

} // namespace

bool FileWatch::step() {
    constexpr Duration interval = 50ms;
    if (now() < next_look_)
        return false;
    next_look_ = now() + interval;
    if (!any_changed())
        return false;
    try {
        read_(inputs_);
    } catch (const Error& error) {
        complain_(error);
    }
    std::vector<Path> paths = inputs_;
    paths.push_back(path_);
    follow(paths);
    return true;
}

/// True at first, too.
bool FileWatch::any_changed() {
    bool any = !std::exchange(looked_at_, std::chrono::system_clock::now());
    for (auto& [path, stamp] : stamps_) {
        const std::string current = look_at(path).second;
        any = std::exchange(stamp, current) != current || any;
    }
    return any;
}

/// A file that was written while it was being read gets no stamp, and so counts as changed at the next look.
void FileWatch::follow(const std::vector<Path>& paths) {
    constexpr Duration coarseness = 20ms; // of the clock that file times are taken from
    std::map<Path, std::string> stamps;
    for (const Path& path : paths) {
        const auto [changed_at, stamp] = look_at(path);
        const bool settled = looked_at_ && changed_at + coarseness < *looked_at_;
        if (stamps_.contains(path))
            stamps[path] = stamps_[path];
        else
            stamps[path] = settled ? stamp : "";
    }
    stamps_ = std::move(stamps);
}

} // namespace idisp::os
