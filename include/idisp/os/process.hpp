#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/descriptor.hpp"

namespace idisp::os {

struct Launch {
    Words command;
    Words variables;              ///< NAME=value, on top of this process's environment.
    std::string hidden_prefix;    ///< Inherited variables that start with this are left out.
    Handle input = Handle::input; ///< `Handle::none` gives /dev/null.
    Handle output = Handle::output;
    Handle errors = Handle::errors;
    bool own_group = false; ///< Signals then reach all that it has started, also after it has ended.
};

/// A child process. One that is still running when this is destroyed gets SIGTERM.
class Process {
public:
    explicit Process(const Launch& launch);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    /// Its exit status if it has ended; 128 plus the number if a signal ended it.
    std::optional<int> status();
    void signal(int number);
    /// Asks it to end, and kills it if it has not within this time.
    void stop(Duration patience);
    /// Makes its allocations fail past this many bytes, where the system allows that.
    void limit_memory(std::size_t bytes) const;
    /// Waits for it to end, and returns its status.
    int wait();

private:
    int id_ = 0;
    bool own_group_;
    std::optional<int> status_;
};

/// Throws what `Process` would, if there is no such program.
void require_program(const std::string& name);

struct FilterLimits {
    Duration time{};
    std::size_t memory = 0; ///< For the program, and also for what it prints.
};

struct FilterResult {
    int status = 0;
    Bytes output;
    std::string errors;
};

/// Runs a program with `input` as its standard input, and collects what it prints. No value if it cannot be started.
std::optional<FilterResult> run_filter(const Words& command, ByteView input, FilterLimits limits);

enum class Use : std::uint8_t { open, locked };

/// "picocom (process 812)" for each other process that uses the file, as far as the system tells.
Words processes_using(const std::string& real_path, Use use);

/// As by Ctrl-Z or a debugger. False if the system does not tell.
bool is_stopped(int process);

/// The ids of the other processes that have the file open for reading, as far as the system tells.
std::vector<int> processes_reading(const std::string& real_path);
/// The name of the group that owns a file.
std::string group_of(const std::string& path);

} // namespace idisp::os
