#include "cli/context.hpp"
#include "idisp/base/format.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::cli {
namespace {

Status show_ports(Context& context) {
    Json list = Json::array();
    std::vector<Words> rows{{"PORT", "USB ID", "MANUFACTURER", "PRODUCT", "SERIAL", "LASTING NAME"}};
    for (const PortInfo& port : list_ports()) {
        const std::string id = port.usb ? format_text("{:04x}:{:04x}", port.vendor_id, port.product_id) : "";
        rows.push_back({port.path, port.usb ? id : "(not USB)", port.manufacturer, port.product, port.serial_number,
                        port.lasting_name});
        if (port.has_twin)
            context.note(port.path + ": " + twin_advice(port));
        Json& json =
            list.push(Json::object({{"port", port.path}, {"description", port.description}, {"usb", port.usb}}));
        if (port.usb) {
            json.add("usb_id", id);
            json.add("manufacturer", port.manufacturer);
            json.add("product", port.product);
            json.add("serial", port.serial_number);
            json.add("has_twin", port.has_twin);
        }
        if (!port.lasting_name.empty())
            json.add("lasting_name", port.lasting_name);
    }
    if (rows.size() == 1)
        context.note("there is no serial port; check the cable, or try `idisp sim`");
    context.result(Json::object({{"ports", list}}), rows.size() > 1 ? table(rows) : "");
    return Status::done;
}

} // namespace

Group ports_group() {
    return Group::of({"ports",
                      "",
                      "List the serial ports, with their USB details.",
                      "No port is opened. A lasting name is one that stays when the adapter is plugged in again.",
                      {},
                      {"idisp ports --json"},
                      show_ports});
}

} // namespace idisp::cli
