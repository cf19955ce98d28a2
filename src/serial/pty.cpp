// libserialport refuses ptys, which have no entry in sysfs and no modem lines.
#include "idisp/serial/address.hpp"
#include "idisp/serial/device_port.hpp"
#include "idisp/serial/open.hpp"

#include <fcntl.h>
#include <termios.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace idisp {
namespace {

class PtyPort final : public DevicePort {
public:
    explicit PtyPort(const os::Path& path) : DevicePort(path) {
        if (!make_raw(locked()))
            throw open_failure(path, errno);
    }

    void discard_input() override { ::tcflush(locked().number(), TCIFLUSH); }
    [[nodiscard]] os::Handle handle() const override { return locked().handle(); }

    /// A pty carries bytes at any rate. The program at its other end can see a standard one.
    bool set_baud(Baud baud) override {
        termios settings{};
        if (::tcgetattr(locked().number(), &settings) == 0 && ::cfsetspeed(&settings, static_cast<speed_t>(baud)) == 0)
            ::tcsetattr(locked().number(), TCSANOW, &settings);
        return true;
    }

private:
    std::optional<std::size_t> write_now(ByteView bytes) override { return os::write_some(handle(), bytes); }
    std::optional<Bytes> read_now() override { return os::read_some(handle(), 4096); }
};

/// They are called /dev/pts/3 on Linux, and /dev/ttys003 on macOS.
bool is_pty(std::string_view path) {
    const std::string_view without_number = path.substr(0, path.find_last_not_of("0123456789") + 1);
    return without_number == "/dev/pts/" || without_number == "/dev/ttys";
}

} // namespace

std::unique_ptr<Port> open_port(const os::Path& path, Baud baud) {
    if (const auto address = network_address(path))
        return open_network_port(path, *address, baud);
    if (is_pty(os::real_path(path)))
        return std::make_unique<PtyPort>(path);
    return open_uart(path, baud);
}

Pty Pty::create() {
    Pty pty;
    std::array<char, 128> name{};
    pty.near = os::Descriptor(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    const int near = pty.near.number();
    if (pty.near && ::grantpt(near) == 0 && ::unlockpt(near) == 0 && ::ptsname_r(near, name.data(), name.size()) == 0)
        pty.far = os::Descriptor(::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    if (!pty.far || !make_raw(pty.far))
        throw Error(Status::port, "cannot make a pty: " + os::last_error(), "check that /dev/pts is mounted");
    pty.path = name.data();
    return pty;
}

void Pty::discard_unread() const {
    ::tcflush(far.number(), TCIFLUSH);
}

} // namespace idisp
