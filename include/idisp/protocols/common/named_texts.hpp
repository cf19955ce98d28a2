#pragma once

#include "idisp/protocols/common/name.hpp"

/// What a panel gets for the names of a file: its texts, and its touches.
namespace idisp::protocols {

/// The panel's name for a place. Places of different kinds can be spelt alike.
std::string name_of_place(PlaceKind kind, const std::string& spelling);
/// That of the name's place, or of its bit there.
std::string target_name_of(const Name& name);

/// These throw if the request cannot be sent.
panel::Text text_for_setting(const std::string& setting, const Request& request, const Dialect& dialect);
panel::Text text_for(const Location& place, const Request& request, const Dialect& dialect);
panel::Text text_for(const Name& name, const Request& request, const Dialect& dialect);

/// What an event stands for. `here` are the names of the place that it comes from.
std::vector<panel::Touch> touches_on(const PlaceNames& all, const Words& here, const panel::Event& event,
                                     const Dialect& dialect);

} // namespace idisp::protocols
