#pragma once

#include "idisp/base/time.hpp"
#include "idisp/os/files.hpp"

#include <map>

namespace idisp::os {

/// Tells when files have been saved. It looks at them now and then, which also works on network drives and however an
/// editor replaces a file.
class FileWatch {
public:
    static constexpr Duration interval = 50ms;

    /// True at first, and then when a file has changed since the last call.
    bool changed();
    /// Sets the files, once they have been read. One that was written while it was being read counts as changed.
    void follow(const std::vector<Path>& paths);

private:
    std::map<Path, std::string> stamps_;
    std::optional<std::chrono::system_clock::time_point> looked_at_;
};

} // namespace idisp::os
