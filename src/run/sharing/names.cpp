#include "idisp/run/sharing/names.hpp"

namespace idisp::run {
namespace {

const intelligent::Firmware* firmware_called(const std::string& name) {
    return name.empty() ? nullptr : &intelligent::find_firmware(name);
}

} // namespace

Names read_names(const protocols::ProtocolInfo& protocol, const protocols::Settings& settings, const os::Path& path,
                 const std::string& firmware) {
    Source source = layout::open_layout(path);
    Names names{.path = os::absolute_path(path), .text = source.text(), .firmware = firmware};
    if (protocol.has_layouts) {
        const auto targets = layout::measured_symbols(source, os::folder_of(path), firmware_called(firmware));
        names.measures = layout::measures_of(targets);
    } else {
        protocols::read_names(source, protocol.name, *protocol.dialect(settings)); // only to check the file
    }
    return names;
}

Names names_of(const layout::Compiled& compiled, const os::Path& path, const std::string& firmware) {
    return {.path = os::absolute_path(path),
            .text = compiled.text,
            .firmware = firmware,
            .measures = layout::measures_of(compiled.symbols)};
}

std::shared_ptr<const panel::Targets> targets_for(const protocols::ProtocolInfo& protocol, protocols::Settings settings,
                                                  const Names& names) {
    Source source(names.path, as_bytes(names.text));
    if (!names.is_empty() && protocol.has_layouts)
        settings.symbols = layout::read_symbols(source, firmware_called(names.firmware), names.measures);
    else if (!names.is_empty())
        settings.names = protocols::read_names(source, protocol.name, *protocol.dialect(settings));
    return make_targets(protocol, settings);
}

} // namespace idisp::run
