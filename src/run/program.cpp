#include "idisp/run/program.hpp"

#include "idisp/base/bytes.hpp"

namespace idisp::run {
namespace {

constexpr std::size_t most_unread = 65536;
constexpr std::size_t most_at_once = 16384;
constexpr std::size_t largest_pipe = std::size_t{1} << 20;
constexpr Duration time_to_stop = 3s;

} // namespace

Program::Program(const Words& command, std::function<void(const std::string&)> warn)
    : warn_(std::move(warn)), process_({.command = command,
                                        .variables = {},
                                        .hidden_prefix = {},
                                        .input = input_.reader.handle(),
                                        .output = output_.writer.handle(),
                                        .own_group = true}) {
    input_.reader = {};
    output_.writer = {};
    os::make_nonblocking(input_.writer.handle());
    os::make_nonblocking(output_.reader.handle());
}

Program::~Program() {
    input_.writer = {};
    process_.stop(time_to_stop);
}

void Program::tell(const std::string& line) {
    const bool is_full = unread_.size() >= most_unread;
    if (is_full && !is_dropping_)
        warn_("the program does not read its standard input, so events are dropped");
    is_dropping_ = is_full;
    if (!is_full && input_.writer)
        unread_ += line + "\n";
    write_unread();
}

void Program::write_unread() {
    if (unread_.empty())
        return;
    const auto count = os::write_some(input_.writer.handle(), as_bytes(unread_));
    unread_.erase(0, count.value_or(unread_.size()));
    if (!count)
        input_.writer = {};
}

void Program::watch(os::Waiter& waiter) const {
    waiter.watch(output_.reader.handle());
    if (!unread_.empty())
        waiter.watch(input_.writer.handle(), os::Interest::writable);
}

Bytes Program::exchange() {
    write_unread();
    status_ = process_.status();
    // What it has left running may keep the pipe open for ever, so one last read takes all that is there.
    const auto printed = os::read_some(output_.reader.handle(), status_ ? largest_pipe : most_at_once);
    if (!printed || status_)
        output_.reader = {};
    return printed.value_or(Bytes());
}

} // namespace idisp::run
