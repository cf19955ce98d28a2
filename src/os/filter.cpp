#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/os/process.hpp"
#include "idisp/os/signals.hpp"

#include <csignal>

namespace idisp::os {

std::optional<FilterResult> run_filter(const Words& command, ByteView input, FilterLimits limits) {
    Pipe in = make_pipe();
    Pipe out = make_pipe();
    Pipe errors = make_pipe();
    std::optional<Process> child;
    try {
        require_program(command.at(0)); // on some systems, starting a missing program seems to work
        child.emplace(Launch{command, {}, {}, in.reader.handle(), out.writer.handle(), errors.writer.handle()});
    } catch (const Error&) {
        return std::nullopt;
    }
    child->limit_memory(limits.memory);
    in.reader = {};
    out.writer = {};
    errors.writer = {};
    make_nonblocking(in.writer.handle());

    Bytes printed;
    Bytes complaints;
    for (const Time deadline = now() + limits.time; out.reader || errors.reader;) {
        throw_if_stopped();
        if (now() >= deadline || printed.size() + complaints.size() > limits.memory) {
            child->signal(SIGKILL);
            return FilterResult{child->wait(),
                                {},
                                format_text("it did not finish within {:g} s and {} MiB", to_seconds(limits.time),
                                            limits.memory >> 20)};
        }
        if (input.empty())
            in.writer = {};
        Waiter waiter;
        waiter.watch(in.writer.handle(), Interest::writable);
        waiter.watch(out.reader.handle());
        waiter.watch(errors.reader.handle());
        waiter.wait(deadline);
        if (waiter.ready(in.writer.handle()))
            input = input.subspan(write_some(in.writer.handle(), input).value_or(input.size()));
        for (const auto& [pipe, text] : {std::pair{&out, &printed}, {&errors, &complaints}}) {
            if (const auto part = waiter.ready(pipe->reader.handle()) ? read_some(pipe->reader.handle()) : Bytes())
                append(*text, *part);
            else
                pipe->reader = {};
        }
    }
    return FilterResult{child->wait(), std::move(printed), std::string(as_text(complaints))};
}

} // namespace idisp::os
