#include "idisp/run/loop/program.hpp"

namespace idisp::run {
namespace {

constexpr std::size_t most_unread = 65536;
constexpr std::size_t most_at_once = 16384;
constexpr std::size_t largest_pipe = std::size_t{1} << 20;
constexpr Duration time_to_stop = 3s;

} // namespace

Program::Program(const Words& command)
    : process_({.command = command,
                .variables = {},
                .hidden_prefix = {},
                .input = input_.reader.handle(),
                .output = output_.writer.handle(),
                .own_group = true}),
      unread_(input_.writer.handle(), most_unread) {
    input_.reader = {};
    output_.writer = {};
    os::make_nonblocking(output_.reader.handle());
}

Program::~Program() {
    input_.writer = {};
    process_.stop(time_to_stop);
}

bool Program::tell(const std::string& line) {
    const bool is_taken = unread_.add(line + "\n");
    unread_.write_some();
    return is_taken;
}

Bytes Program::read_some() {
    status_ = process_.status();
    // Once the program has ended, one last read takes all that is in the pipe. We cannot wait for the pipe's end, as a
    // process that the program has left running may keep it open for ever.
    const auto printed = os::read_some(output_.reader.handle(), status_ ? largest_pipe : most_at_once);
    if (!printed || status_)
        output_.reader = {};
    return printed.value_or(Bytes());
}

} // namespace idisp::run
