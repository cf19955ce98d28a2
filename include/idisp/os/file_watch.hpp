#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/time.hpp"
#include "idisp/os/file_record.hpp"

#include <functional>
#include <map>

namespace idisp::os {

/// Reads a file at first, and again whenever it is saved, or another file that it needs is. It looks at the files now
/// and then, which also works on network drives and however an editor replaces a file.
class FileWatch {
public:
    /// Leaves the other files that it needs in `inputs`, also when it throws.
    using Reader = std::function<void(std::vector<Path>& inputs)>;

    /// What `read` throws goes to `complain`, and the watch goes on.
    FileWatch(Path path, Reader read, std::function<void(const Error&)> complain)
        : path_(std::move(path)), read_(std::move(read)), complain_(std::move(complain)) {}

    /// When `step` next has something to do.
    [[nodiscard]] Time due() const { return next_look_; }
    /// Says whether it has read the file.
    bool step();

private:
    bool any_changed();
    void follow(const std::vector<Path>& paths);

    Path path_;
    Reader read_;
    std::function<void(const Error&)> complain_;
    std::vector<Path> inputs_;
    Time next_look_;
    std::map<Path, std::string> stamps_;
    std::optional<std::chrono::system_clock::time_point> looked_at_;
};

} // namespace idisp::os
