#pragma once

#include "idisp/base/types.hpp"

#include <memory>

namespace idisp::panel {
class Family;
}

/// What each protocol means by texts, values and events, and the one table that lists the protocols.
namespace idisp::protocols {

enum class Protocol : std::uint8_t { idisplay, winstar, topway, cells };

struct Settings;
class Dialect;

struct ProtocolInfo {
    Protocol protocol;
    std::string_view name;
    /// Null if it has neither requests nor events.
    std::unique_ptr<panel::Family> (*family)(const Settings&) = nullptr;
    /// Null unless it takes requests in frames, and a file of names.
    std::shared_ptr<const Dialect> (*dialect)(const Settings&) = nullptr;
    /// idisp makes its screens, from a layout, and it keeps them in flash.
    bool has_layouts = false;
    /// Its bytes are lines of text, which a trace shows as they are.
    bool speaks_text = false;
    /// It never answers a text and takes only one now and then, so texts have to be paced.
    bool polls_for_texts = false;
};

/// In the order of the enumerators. The first is the default.
std::span<const ProtocolInfo> protocols();
const ProtocolInfo& info(Protocol protocol);
Words protocol_names();
/// Throws, with a suggestion, if there is none of that name.
const ProtocolInfo& find_protocol(std::string_view name);

} // namespace idisp::protocols
