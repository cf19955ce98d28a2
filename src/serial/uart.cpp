#include "idisp/base/format.hpp"
#include "idisp/os/inheritance.hpp"
#include "idisp/os/process.hpp"
#include "idisp/serial/device_port.hpp"
#include "idisp/serial/open.hpp"

#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cerrno>

namespace idisp {
namespace {

class UartPort final : public DevicePort {
public:
    UartPort(const os::Path& path, Baud baud) : DevicePort(path) {
        // Many programs take no lock, and two readers would each get half of the replies.
        if (!os::processes_using(real_path(), os::Use::open).empty())
            throw open_failure(path, EBUSY);
        if (!make_raw(locked())) // libserialport 0.1.1 leaves RTS/CTS on if the last program turned it on
            throw open_failure(path, errno);
        sp_port* found = nullptr;
        if (sp_get_port_by_name(real_path().c_str(), &found) != SP_OK) // which does not follow links by itself
            throw open_failure(path, ENOTTY);
        port_.reset(found);
        // libserialport 0.1.2 locks its own descriptor, and fails if ours holds the lock. 0.1.1 takes no lock. So the
        // lock moves to that descriptor. Ours stays open, which keeps the modem lines steady meanwhile.
        ::flock(locked().number(), LOCK_UN);
        auto no_child_starts = os::lock_inheritance();
        if (sp_open(found, SP_MODE_READ_WRITE) != SP_OK)
            throw open_failure(path, sp_last_error_code());
        int number = -1;
        sp_get_port_handle(found, &number);
        handle_ = static_cast<os::Handle>(number);
        ::fcntl(number, F_SETFD, FD_CLOEXEC);
        no_child_starts.unlock();
        if (::flock(number, LOCK_EX | LOCK_NB) != 0 || !make_raw(locked())) // 0.1.1 has turned HUPCL on again
            throw open_failure(path, errno);
        // The baud rate comes last: on macOS, later settings would undo a high one.
        if (sp_set_bits(found, 8) != SP_OK || sp_set_parity(found, SP_PARITY_NONE) != SP_OK ||
            sp_set_stopbits(found, 1) != SP_OK || sp_set_flowcontrol(found, SP_FLOWCONTROL_NONE) != SP_OK ||
            sp_set_baudrate(found, number_of(baud)) != SP_OK)
            throw Error(Status::port, format_text("{} cannot be set to {} baud, 8N1", path, number_of(baud)),
                        "check --baud; displays usually run at 115200");
    }

    /// 0.1.2 makes the port exclusive, and that would outlast us if something else had it open.
    ~UartPort() override { ::ioctl(locked().number(), TIOCNXCL); }

    void discard_input() override { sp_flush(port_.get(), SP_BUF_INPUT); }
    bool set_baud(Baud baud) override { return sp_set_baudrate(port_.get(), number_of(baud)) == SP_OK; }
    [[nodiscard]] os::Handle handle() const override { return handle_; }

private:
    static void release(sp_port* port) {
        sp_close(port);
        sp_free_port(port);
    }

    std::optional<std::size_t> write_now(ByteView bytes) override {
        const int count = sp_nonblocking_write(port_.get(), bytes.data(), bytes.size());
        if (count < 0 && sp_last_error_code() != EAGAIN) // 0.1.1 calls a full buffer a failure
            return std::nullopt;
        return static_cast<std::size_t>(std::max(count, 0));
    }

    std::optional<Bytes> read_now() override {
        Bytes bytes(4096);
        const int count = sp_nonblocking_read(port_.get(), bytes.data(), bytes.size());
        if (count < 0)
            return std::nullopt;
        bytes.resize(static_cast<std::size_t>(count));
        return bytes;
    }

    std::unique_ptr<sp_port, void (*)(sp_port*)> port_{nullptr, release};
    os::Handle handle_ = os::Handle::none;
};

} // namespace

std::unique_ptr<Port> open_uart(const os::Path& path, Baud baud) {
    return std::make_unique<UartPort>(path, baud);
}

} // namespace idisp
