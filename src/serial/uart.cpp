#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/process.hpp"
#include "idisp/serial/device_port.hpp"
#include "idisp/serial/open.hpp"

#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>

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
        if (sp_open(found, SP_MODE_READ_WRITE) != SP_OK)
            throw open_failure(path, sp_last_error_code());
        int number = -1;
        sp_get_port_handle(found, &number);
        handle_ = static_cast<os::Handle>(number);
        ::fcntl(number, F_SETFD, FD_CLOEXEC);
        if (::flock(number, LOCK_EX | LOCK_NB) != 0 || !make_raw(locked())) // 0.1.1 has turned HUPCL on again
            throw open_failure(path, errno);
        if (sp_set_baudrate(found, number_of(baud)) != SP_OK || sp_set_bits(found, 8) != SP_OK ||
            sp_set_parity(found, SP_PARITY_NONE) != SP_OK || sp_set_stopbits(found, 1) != SP_OK ||
            sp_set_flowcontrol(found, SP_FLOWCONTROL_NONE) != SP_OK)
            throw Error(Status::port, format_text("{} cannot be set to {} baud, 8N1", path, number_of(baud)),
                        "check --baud; displays usually run at 115200");
    }

    /// 0.1.2 makes the port exclusive, and that would outlast us if something else had it open.
    ~UartPort() override { ::ioctl(locked().number(), TIOCNXCL); }

    void discard_input() override { sp_flush(port_.get(), SP_BUF_INPUT); }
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

/// The kernel lists a few built-in UARTs whether or not there is a chip, with type 0 where there is none.
bool is_placeholder(const os::Path& entry) {
    const os::Descriptor type(::open((entry + "/type").c_str(), O_RDONLY | O_CLOEXEC));
    return type && trim(as_text(os::read_some(type.handle(), 16).value_or(Bytes()))) == "0";
}

PortInfo describe(const sp_port* port) {
    const auto text = [](const char* value) { return std::string(value != nullptr ? value : ""); };
    PortInfo info;
    info.path = text(sp_get_port_name(port));
    info.description = text(sp_get_port_description(port));
    info.usb = sp_get_port_transport(port) == SP_TRANSPORT_USB;
    if (info.usb) {
        sp_get_port_usb_vid_pid(port, &info.vendor_id, &info.product_id);
        info.manufacturer = text(sp_get_port_usb_manufacturer(port));
        info.product = text(sp_get_port_usb_product(port));
        info.serial_number = text(sp_get_port_usb_serial(port));
    }
    return info;
}

} // namespace

std::unique_ptr<Port> open_uart(const os::Path& path, Baud baud) {
    return std::make_unique<UartPort>(path, baud);
}

// sp_list_ports opens every built-in UART to see whether it exists, which raises DTR and resets some boards.
// sysfs tells the same without that.
std::vector<PortInfo> list_ports(const os::Path& tty_class) {
    std::vector<PortInfo> ports;
    for (const std::string& name : os::list_folder(tty_class)) {
        const os::Path entry = os::join_path(tty_class, name);
        if (!os::exists(entry + "/device") || is_placeholder(entry))
            continue;
        sp_port* port = nullptr;
        if (sp_get_port_by_name(("/dev/" + name).c_str(), &port) == SP_OK) {
            ports.push_back(describe(port));
            sp_free_port(port);
        }
    }
    return ports;
}

const PortInfo& only_usb_port(const std::vector<PortInfo>& ports) {
    const auto is_usb = [](const PortInfo& port) { return port.usb; };
    const auto usb_ports = std::count_if(ports.begin(), ports.end(), is_usb);
    if (usb_ports == 1)
        return *std::find_if(ports.begin(), ports.end(), is_usb);
    Words names;
    for (const PortInfo& port : ports)
        names.push_back(port.usb ? format_text("{} ({})", port.path, port.description) : port.path);
    throw Error(Status::port,
                format_text("no port was named, and there {}{}",
                            usb_ports == 0 ? "is no USB serial port" : "are several USB serial ports",
                            names.empty() ? "" : "; the ports are " + join(names, ", ")),
                "name one with -p PORT or IDISP_PORT; to try without a display, put `idisp sim --` in front");
}

} // namespace idisp
