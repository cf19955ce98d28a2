#pragma once

#include "idisp/protocols/common/framed_session.hpp"

namespace idisp::protocols {

enum class PlaceKind : std::uint8_t { value, text, key, graph };

/// A place on a display whose screens were made with its maker's tool.
struct NamedPlace {
    PlaceKind kind = PlaceKind::value;
    std::string place; ///< As `send` takes it.
};

/// What differs between the displays that take requests in binary frames.
class Dialect {
public:
    virtual ~Dialect() = default;

    /// The frames for a request, without those that only confirm it. Throws if it cannot be sent.
    [[nodiscard]] virtual std::vector<Bytes> encode(const Request& request) const = 0;
    [[nodiscard]] virtual std::unique_ptr<FramedSession> start_session(panel::SessionSettings settings) const = 0;

    /// A number that identifies the place, however it is spelt. Throws if the display can have no such place.
    [[nodiscard]] virtual std::uint32_t number_for(const NamedPlace& place) const = 0;
    /// The size of a value's variable.
    [[nodiscard]] virtual int bits_of(const std::string& place) const = 0;
    /// The members of "targets" for a new file of names.
    [[nodiscard]] virtual std::string_view starter_targets() const = 0;
    /// The number of the place that an event comes from, given the page that is shown.
    [[nodiscard]] virtual std::optional<std::uint32_t> origin_of(const panel::Event& event, int page) const = 0;
    /// The page of the place with this number. No value if events tell their place whatever page is shown.
    [[nodiscard]] virtual std::optional<int> page_of(std::uint32_t /*number*/) const { return std::nullopt; }
};

} // namespace idisp::protocols
