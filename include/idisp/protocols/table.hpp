#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

#include <memory>

namespace idisp::panel {
class Session;
class Targets;
struct SessionSettings;
} // namespace idisp::panel

/// The one table that lists the protocols.
namespace idisp::protocols {

enum class Protocol : std::uint8_t { idisplay, winstar, topway, cells };

struct Settings;
class Dialect;

struct ProtocolInfo {
    Protocol protocol;
    std::string_view name;
    /// Set only for the protocols that take requests in binary frames. Those can have a file of names.
    std::shared_ptr<const Dialect> (*dialect)(const Settings&) = nullptr;
    /// idisp makes the screens from a layout, and the display keeps them in flash.
    bool has_layouts = false;
    /// Its bytes are lines of text, which a trace shows as they are.
    bool speaks_text = false;

    /// Whether it has values and events at all.
    [[nodiscard]] bool has_panel() const { return has_layouts || dialect != nullptr; }
};

/// In the order of the enumerators. The first is the default.
std::span<const ProtocolInfo> protocols();
const ProtocolInfo& info(Protocol protocol);
Words protocol_names();
/// Throws, with a suggestion, if there is none of that name.
const ProtocolInfo& find_protocol(std::string_view name);

/// These two are for a protocol that `has_panel`.
std::shared_ptr<const panel::Targets> make_targets(const ProtocolInfo& protocol, const Settings& settings);
std::unique_ptr<panel::Session> start_session(const ProtocolInfo& protocol, const Settings& settings,
                                              const panel::SessionSettings& session, Time now);

} // namespace idisp::protocols
