#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/serial/open.hpp"

#include <fcntl.h>
#include <libserialport.h>

#include <algorithm>

namespace idisp {
namespace {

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

/// On Linux, sp_list_ports opens every built-in UART to see whether it exists, which raises DTR and resets some boards.
/// sysfs tells the same without that.
std::vector<PortInfo> ports_in_sysfs(const os::Path& tty_class) {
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

std::vector<PortInfo> ports_of_libserialport() {
    sp_port** list = nullptr;
    if (sp_list_ports(&list) != SP_OK)
        return {};
    std::vector<PortInfo> ports;
    for (sp_port** port = list; *port != nullptr; ++port)
        ports.push_back(describe(*port));
    sp_free_port_list(list);
    return ports;
}

#ifdef __linux__
constexpr bool has_sysfs = true;
#else
constexpr bool has_sysfs = false;
#endif

} // namespace

std::vector<PortInfo> list_ports(const os::Path& tty_class) {
    return has_sysfs ? ports_in_sysfs(tty_class) : ports_of_libserialport();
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
