#include "idisp/serial/device_port.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/process.hpp"
#include "idisp/serial/address.hpp"
#include "idisp/serial/open.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <termios.h>

#include <cerrno>

namespace idisp {
namespace {

Error lost(const std::string& name) {
    return {Status::port, format_text("lost the port {}: it was unplugged or closed", name),
            "check the cable and run the command again"};
}

} // namespace

Error open_failure(const os::Path& path, int error_number) {
    const bool looks_like_address = contains(path, ":") && !path.starts_with('/');
    if (error_number == ENOENT && looks_like_address)
        return {Status::port, format_text("there is no port {}", path),
                "write a port on the network as socket://HOST:NUMBER or rfc2217://HOST:NUMBER"};
    if (error_number == ENOENT)
        return {Status::port, format_text("there is no port {}", path),
                "check the cable; `idisp ports` lists the ports that are present"};
    if (error_number == EACCES || error_number == EPERM) {
        const std::string group = os::group_of(path);
        return {Status::port, format_text("no permission to open {}, which belongs to the group {}", path, group),
                format_text("join the group with `sudo usermod -aG {} $USER`, then log in again", group)};
    }
    if (error_number == EBUSY || error_number == EWOULDBLOCK) {
        const Words users =
            os::processes_using(os::real_path(path), error_number == EBUSY ? os::Use::open : os::Use::locked);
        return {Status::port,
                format_text("the port {} is in use by {}", path, users.empty() ? "another program" : join(users, ", ")),
                "close that program; `idisp run` and `idisp monitor` share the port with other idisp commands"};
    }
    if (error_number == ENOTTY)
        return {Status::port, format_text("{} is not a serial port", path), "`idisp ports` lists the serial ports"};
    errno = error_number;
    return {Status::port, format_text("cannot open the port {}: {}", path, os::last_error()),
            "unplug it, plug it in again, and check its name with `idisp ports`"};
}

Error blocked_port(const std::string& name) {
    return {Status::timeout, format_text("the port {} takes no more data", name), "check " + way_to(name)};
}

bool make_raw(const os::Descriptor& terminal) {
    termios settings{};
    if (::tcgetattr(terminal.number(), &settings) != 0)
        return false;
    ::cfmakeraw(&settings);
    settings.c_iflag &= ~tcflag_t{IXOFF | IXANY};
    settings.c_cflag = (settings.c_cflag & ~tcflag_t{CRTSCTS | HUPCL}) | CLOCAL | CREAD;
    return ::tcsetattr(terminal.number(), TCSANOW, &settings) == 0;
}

DevicePort::DevicePort(const os::Path& path) : name_(path), real_path_(os::real_path(path)) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        throw open_failure(path, errno);
    if (!S_ISCHR(status.st_mode))
        throw open_failure(path, ENOTTY);
    // A process that has been killed takes a moment to let go.
    for (const Time deadline = os::now() + 250ms;; os::Waiter().wait(os::now() + 10ms)) {
        if (!locked_)
            locked_ = os::Descriptor(::open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
        if (locked_ && os::is_terminal(locked_.handle()) && ::flock(locked_.number(), LOCK_EX | LOCK_NB) == 0)
            return;
        const int cause = errno;
        if ((cause != EBUSY && cause != EWOULDBLOCK) || os::now() >= deadline)
            throw open_failure(path, cause);
    }
}

std::size_t DevicePort::write_some(ByteView bytes) {
    const auto count = write_now(bytes);
    if (!count)
        throw lost(name_);
    return *count;
}

void DevicePort::write(ByteView bytes) {
    for (Time deadline = os::now() + longest_blocked_write; !bytes.empty();) {
        const std::size_t count = write_some(bytes);
        bytes = bytes.subspan(count);
        if (count > 0)
            deadline = os::now() + longest_blocked_write;
        else if (!os::wait_for(handle(), os::Interest::writable, deadline) && os::now() >= deadline)
            throw blocked_port(name_);
    }
}

Bytes DevicePort::read(Time deadline) {
    if (!os::wait_for(handle(), os::Interest::readable, deadline))
        return {};
    auto bytes = read_now();
    if (!bytes || (bytes->empty() && os::wait_for(handle(), os::Interest::closed, {})))
        throw lost(name_);
    return std::move(*bytes);
}

} // namespace idisp
