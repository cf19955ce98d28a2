#include "idisp/base/format.hpp"
#include "idisp/os/process.hpp"

#include <libproc.h>
#include <sys/proc.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace idisp::os {
namespace {

/// macOS does not tell here how a process has opened the file, or whether it has locked it.
std::vector<int> processes_with_open(const std::string& path) {
    std::vector<int> ids(1024);
    const auto room = static_cast<int>(ids.size() * sizeof(int));
    const int used = ::proc_listpidspath(PROC_ALL_PIDS, 0, path.c_str(), 0, ids.data(), room);
    ids.resize(static_cast<std::size_t>(std::max(used, 0)) / sizeof(int));
    std::erase(ids, ::getpid());
    return ids;
}

} // namespace

/// macOS cannot set a limit for another process.
void Process::limit_memory(std::size_t /*bytes*/) const {}

Words processes_using(const std::string& real_path, Use /*use*/) {
    Words users;
    for (const int id : processes_with_open(real_path)) {
        std::array<char, 256> name{};
        ::proc_name(id, name.data(), name.size() - 1);
        users.push_back(format_text("{} (process {})", name.data(), id));
    }
    return users;
}

bool is_stopped(int process) {
    proc_bsdshortinfo info{};
    return ::proc_pidinfo(process, PROC_PIDT_SHORTBSDINFO, 0, &info, sizeof info) > 0 && info.pbsi_status == SSTOP;
}

std::vector<int> processes_reading(const std::string& real_path) {
    return processes_with_open(real_path);
}

} // namespace idisp::os
