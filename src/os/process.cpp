#include "idisp/os/process.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"
#include "idisp/os/inheritance.hpp"
#include "idisp/os/signals.hpp"

#include <fcntl.h>
#include <grp.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>

extern char** environ; // NOLINT(readability-redundant-declaration): macOS has it in no header

namespace idisp::os {
namespace {

std::vector<char*> pointers_to(Words& words) {
    std::vector<char*> pointers;
    for (std::string& word : words)
        pointers.push_back(word.data());
    pointers.push_back(nullptr);
    return pointers;
}

Words environment_for(const Launch& launch) {
    Words all = launch.variables;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view inherited = *entry;
        const std::string_view name = inherited.substr(0, inherited.find('=') + 1);
        const bool hidden = !launch.hidden_prefix.empty() && name.starts_with(launch.hidden_prefix);
        if (!hidden && std::none_of(launch.variables.begin(), launch.variables.end(),
                                    [&](const std::string& given) { return given.starts_with(name); }))
            all.emplace_back(inherited);
    }
    return all;
}

Error cannot_run(const std::string& name) {
    const std::string cause = last_error();
    return bad_input(format_text("cannot run {}: {}", quote(name), cause),
                     "check the name and PATH; for shell syntax, use: sh -c '...'");
}

int exit_status(int raw) {
    return WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
}

} // namespace

Process::Process(const Launch& launch) : own_group_(launch.own_group) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (launch.input == Handle::none)
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    else if (launch.input != Handle::input)
        posix_spawn_file_actions_adddup2(&actions, number_of(launch.input), STDIN_FILENO);
    if (launch.output != Handle::output)
        posix_spawn_file_actions_adddup2(&actions, number_of(launch.output), STDOUT_FILENO);
    if (launch.errors != Handle::errors)
        posix_spawn_file_actions_adddup2(&actions, number_of(launch.errors), STDERR_FILENO);

    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    sigaddset(&ignored_here, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setflags(&attributes,
                             own_group_ ? POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP : POSIX_SPAWN_SETSIGDEF);

    Words command = launch.command;
    Words environment = environment_for(launch);
    const auto lock = lock_inheritance();
    const int failure = ::posix_spawnp(&id_, command.at(0).c_str(), &actions, &attributes, pointers_to(command).data(),
                                       pointers_to(environment).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    errno = failure;
    if (failure != 0)
        throw cannot_run(command[0]);
    if (own_group_)
        kill_group_at_second_interrupt(id_);
}

void require_program(const std::string& name) {
    const Words folders = contains(name, "/") ? Words{"."} : split(variable("PATH").value_or("/bin:/usr/bin"), ':');
    for (const Path& folder : folders)
        if (::access(join_path(folder, name).c_str(), X_OK) == 0)
            return;
    throw cannot_run(name);
}

Process::~Process() {
    signal(SIGTERM);
    if (own_group_)
        kill_group_at_second_interrupt(0);
}

std::optional<int> Process::status() {
    int raw = 0;
    if (!status_ && ::waitpid(id_, &raw, WNOHANG) == id_)
        status_ = exit_status(raw);
    return status_;
}

int Process::wait() {
    for (int raw = 0; !status_;) {
        if (::waitpid(id_, &raw, 0) == id_)
            status_ = exit_status(raw);
        else if (errno != EINTR) // SIGCHLD is ignored, so the system has kept no status
            status_ = 0;
    }
    return *status_;
}

void Process::signal(int number) {
    if (own_group_)
        ::kill(-id_, number);
    else if (!status())
        ::kill(id_, number);
}

void Process::stop(Duration patience) {
    signal(SIGTERM);
    const Time deadline = now() + patience;
    while (!status() && now() < deadline)
        Waiter().wait(now() + 10ms);
    if (!status())
        signal(SIGKILL);
    wait();
}

std::string group_of(const std::string& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return {};
    group entry{};
    group* found = nullptr;
    std::vector<char> buffer(65536);
    ::getgrgid_r(status.st_gid, &entry, buffer.data(), buffer.size(), &found);
    return found != nullptr ? found->gr_name : std::to_string(status.st_gid);
}

} // namespace idisp::os
