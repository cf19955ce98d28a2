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

/// Empty if no link in the folder leads to the port.
os::Path link_to(const PortInfo& port, const os::Path& folder) {
    const os::Path device = os::real_path(port.path);
    for (const std::string& name : os::list_folder(folder))
        if (!device.empty() && os::real_path(os::join_path(folder, name)) == device)
            return os::join_path(folder, name);
    return {};
}

bool look_alike(const PortInfo& one, const PortInfo& other) {
    return one.usb && other.usb && one.vendor_id == other.vendor_id && one.product_id == other.product_id &&
           one.product == other.product && one.serial_number == other.serial_number;
}

#ifdef __linux__
constexpr bool has_sysfs = true;
#else
constexpr bool has_sysfs = false;
#endif

} // namespace

std::vector<PortInfo> list_ports(const os::Path& tty_class) {
    std::vector<PortInfo> ports = has_sysfs ? ports_in_sysfs(tty_class) : ports_of_libserialport();
    find_lasting_names(ports);
    return ports;
}

/// Twins get one link in by-id between them, which leads to whichever came last. The ports of one adapter that has
/// several look alike too, but each has its own link.
void find_lasting_names(std::vector<PortInfo>& ports, const os::Path& links) {
    const os::Path by_id = os::join_path(links, "by-id");
    for (PortInfo& port : ports) {
        const auto is_twin = [&](const PortInfo& other) {
            const bool lacks_a_link = link_to(port, by_id).empty() || link_to(other, by_id).empty();
            return &other != &port && look_alike(port, other) && lacks_a_link;
        };
        const os::Path by_socket = link_to(port, os::join_path(links, "by-path"));
        port.has_twin = !by_socket.empty() && std::any_of(ports.begin(), ports.end(), is_twin);
        port.lasting_name = port.has_twin ? by_socket : link_to(port, by_id);
    }
}

std::string twin_advice(const PortInfo& port) {
    return format_text(
        "another adapter looks the same, so the two can change places, also in /dev/serial/by-id; leave this "
        "one in its USB socket, and call it {}",
        port.lasting_name);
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
