#pragma once

#include "idisp/os/files.hpp"
#include "idisp/os/outbox.hpp"

namespace idisp::run {

/// The file of --record, which gets every byte from the display. It never waits for the file's reader.
class Recording {
public:
    explicit Recording(const os::Output& output) : file_(os::open_log(output)) {}

    // These two throw if the bytes cannot be kept.
    void add(ByteView bytes);
    void write_some();
    void watch(os::Waiter& waiter) const { unwritten_.watch(waiter); }

private:
    static constexpr std::size_t most_unwritten = std::size_t{1} << 20;

    os::Descriptor file_;
    os::Outbox unwritten_{file_.handle(), most_unwritten};
};

} // namespace idisp::run
