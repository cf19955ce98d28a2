#pragma once

#include "idisp/os/files.hpp"
#include "idisp/serial/port.hpp"

namespace idisp {

/// Turns off all processing and flow control, and has the system leave DTR and RTS up when the port is closed: many
/// boards reset when those change. False on an error.
bool make_raw(const os::Descriptor& terminal);

/// What UARTs and ptys share: the lock, the waiting, and noticing that the line has gone.
class DevicePort : public Port {
public:
    void write(ByteView bytes) final;
    std::size_t write_some(ByteView bytes) final;
    Bytes read(Time deadline) final;
    [[nodiscard]] std::string name() const final { return name_; }

protected:
    /// Opens the device and takes its lock.
    explicit DevicePort(const os::Path& path);

    /// These never block, and give no value on an error.
    virtual std::optional<std::size_t> write_now(ByteView bytes) = 0;
    virtual std::optional<Bytes> read_now() = 0;

    [[nodiscard]] const os::Path& real_path() const { return real_path_; }
    [[nodiscard]] const os::Descriptor& locked() const { return locked_; }

private:
    std::string name_;
    os::Path real_path_;
    os::Descriptor locked_;
};

} // namespace idisp
