#pragma once

#include "idisp/os/files.hpp"

#include <memory>

namespace idisp::simulator {

/// Where programs reach one of a simulated display's ports. Nothing here blocks.
class Jack {
public:
    virtual ~Jack() = default;

    /// The name that programs open. It stays the same when the display is plugged in again.
    [[nodiscard]] virtual std::string name() const = 0;
    virtual void set_plugged(bool plugged) = 0;

    /// What programs have written. Empty if there is nothing now.
    virtual Bytes read(std::size_t most) = 0;
    /// Returns how many of the bytes it has taken.
    virtual std::size_t write(ByteView bytes) = 0;
    /// For waiting until `read` or `write` can do something.
    [[nodiscard]] virtual os::Handle handle() const = 0;

    /// Readable while a program waits to connect. Read all that the previous program wrote, and then call `accept`.
    [[nodiscard]] virtual os::Handle listener() const { return os::Handle::none; }
    virtual void accept() {}

    /// Tells the jack that an idisp command has opened it, and wants none of the output so far.
    virtual void attach() = 0;
    /// A number for each program that could be reading. Where it can be known, that is the id of its process.
    [[nodiscard]] virtual std::vector<int> readers() const = 0;
};

/// A pty behind a link.
std::unique_ptr<Jack> make_pty_jack(os::Path link);

/// A serial server on loopback, for one program at a time. With port 0, the system chooses a free one.
std::unique_ptr<Jack> make_tcp_jack(std::uint16_t port);

} // namespace idisp::simulator
