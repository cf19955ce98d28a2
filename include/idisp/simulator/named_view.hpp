#pragma once

#include "idisp/protocols/common/name.hpp"
#include "idisp/protocols/table.hpp"

namespace idisp::simulator {

/// A simulated display's state, as a file of names sees it.
class NamedView {
public:
    /// `state` is what `sim state` prints, and must outlive this.
    NamedView(const protocols::ProtocolInfo& protocol, const Json& state);

    /// The number, the text or the points there. Null if nothing has been written.
    [[nodiscard]] const Json* content_at(const protocols::Location& place) const;
    /// What the name's place holds, written as a user would send it. For a graph, that is its newest point.
    [[nodiscard]] std::string reading(const protocols::Name& name) const;
    /// Whether the name's place reads as this value, or holds what would be sent for the value. A graph only has to
    /// end with the value's points.
    [[nodiscard]] bool shows(const protocols::Name& name, const panel::Value& value) const;

    /// The words of `sim emit` with which the user presses a key, or enters a value. Throws if that cannot be done.
    [[nodiscard]] Words touch(const protocols::Name& name, const std::string& spelt,
                              const std::optional<std::string>& entered) const;

private:
    std::shared_ptr<const protocols::Dialect> dialect_;
    const Json& state_;
};

} // namespace idisp::simulator
