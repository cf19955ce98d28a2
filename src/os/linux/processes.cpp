#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"
#include "idisp/os/process.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <functional>

namespace idisp::os {
namespace {

std::string start_of(const Path& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    return std::string(trim(as_text(read_some(file.handle(), 1024).value_or(Bytes()))));
}

/// The other processes that have a descriptor of the file for which `counts` holds. It gets the process's folder in
/// /proc and the descriptor's number.
std::vector<int> processes_with(const Path& file, const std::function<bool(const Path&, const std::string&)>& counts) {
    std::vector<int> ids;
    for (const std::string& entry : list_folder("/proc")) {
        const auto id = static_cast<int>(to_integer(entry).value_or(::getpid()));
        const Path process = "/proc/" + entry;
        const Words handles = id != ::getpid() ? list_folder(process + "/fd") : Words();
        if (std::any_of(handles.begin(), handles.end(), [&](const std::string& handle) {
                std::array<char, 256> target{};
                const ssize_t length =
                    ::readlink(join_path(process + "/fd", handle).c_str(), target.data(), target.size() - 1);
                return length > 0 && file == target.data() && counts(process, handle);
            }))
            ids.push_back(id);
    }
    return ids;
}

} // namespace

void Process::limit_memory(std::size_t bytes) const {
    const rlimit limit{bytes, bytes};
    ::prlimit(id_, RLIMIT_DATA, &limit, nullptr);
}

Words processes_using(const std::string& real_path, Use use) {
    Words users;
    const auto counts = [&](const Path& process, const std::string& handle) {
        return use == Use::open || contains(start_of(join_path(process + "/fdinfo", handle)), "lock:");
    };
    for (const int id : processes_with(real_path, counts))
        users.push_back(format_text("{} (process {})", start_of(format_text("/proc/{}/comm", id)), id));
    return users;
}

bool is_stopped(int process) {
    const std::string status = start_of(format_text("/proc/{}/status", process));
    return contains(status, "\nState:\tT") || contains(status, "\nState:\tt");
}

std::vector<int> processes_reading(const std::string& real_path) {
    return processes_with(real_path, [](const Path& process, const std::string& handle) {
        struct stat link {}; // whose permissions tell how the file was opened
        return ::lstat(join_path(process + "/fd", handle).c_str(), &link) == 0 && (link.st_mode & S_IRUSR) != 0;
    });
}

} // namespace idisp::os
