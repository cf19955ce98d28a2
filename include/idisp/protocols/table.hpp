#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

#include <functional>
#include <memory>

namespace idisp::panel {
class Session;
class Targets;
struct SessionSettings;
} // namespace idisp::panel

namespace idisp::sim {
class Device;
struct DisplaySettings;
} // namespace idisp::sim

/// The one table that lists the protocols.
namespace idisp::protocols {

struct DialectSettings;
struct Settings;
struct Uploader;
class Dialect;

struct ProtocolInfo {
    std::string_view name;
    /// Only for the displays that take a file of names.
    std::shared_ptr<const Dialect> (*dialect)(const DialectSettings&) = nullptr;
    /// Only for those of them that take their project through the port.
    const Uploader* uploader = nullptr;
    /// For the displays without a file of names.
    std::unique_ptr<sim::Device> (*simulate)(const sim::DisplaySettings&, Time start) = nullptr;
    /// idisp makes the screens from a layout, and the display keeps them in flash.
    bool has_layouts = false;
    /// Its bytes are lines of text, which a trace shows as they are.
    bool speaks_text = false;

    [[nodiscard]] bool has_names() const { return dialect != nullptr; }
    /// Whether it has values and events at all.
    [[nodiscard]] bool has_panel() const { return has_layouts || has_names(); }
};

/// The first is the default.
std::span<const ProtocolInfo> protocols();
using ProtocolFilter = std::function<bool(const ProtocolInfo&)>;
Words protocol_names(const ProtocolFilter& is_wanted = [](const ProtocolInfo&) { return true; });
/// Throws, with a suggestion, if there is none of that name.
const ProtocolInfo& find_protocol(std::string_view name);

/// The line and the font of `display` serve every protocol.
std::unique_ptr<sim::Device> simulate(const ProtocolInfo& protocol, const Settings& settings,
                                      const sim::DisplaySettings& display, Time start);

/// These two are for a protocol that `has_panel`.
std::shared_ptr<const panel::Targets> make_targets(const ProtocolInfo& protocol, const Settings& settings);
std::unique_ptr<panel::Session> start_session(const ProtocolInfo& protocol, const Settings& settings,
                                              const panel::SessionSettings& session, Time now);

} // namespace idisp::protocols
