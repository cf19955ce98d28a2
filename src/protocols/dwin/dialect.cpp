#include "idisp/protocols/dwin/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/dwin/double.hpp"

namespace idisp::dwin {
namespace {

using protocols::Location;
using protocols::PlaceDetails;
using protocols::PlaceKind;

Location location_at(PlaceKind kind, Address address, std::size_t bytes) {
    const std::uint32_t first = number_of(address);
    const auto words = static_cast<std::uint32_t>(divide_up<std::size_t>(bytes, 2));
    return {.kind = kind,
            .spelling = spelling_of(address),
            .address = first,
            .bits = 16,
            .extent = panel::Extent{first, first + words - 1}};
}

Location locate_number(const std::string& spelt, std::optional<int> bits) {
    const Number number = Number::parse(bits && !contains(spelt, ":") ? format_text("{}:{}", spelt, *bits) : spelt);
    Location place = location_at(PlaceKind::value, number.address, number.bytes);
    place.spelling = number.spelling();
    place.bits = static_cast<int>(8 * number.bytes);
    return place;
}

Location locate_text(const std::string& spelt, const PlaceDetails& details) {
    if (details.pages != nullptr && !details.chars)
        throw bad_input(R"(a text needs "chars", or a long one would run into the next variable)",
                        "give it the text length that it has in the project");
    const auto room = static_cast<std::size_t>(details.chars.value_or(1));
    if (room > longest_text)
        throw bad_input(format_text("a text can have at most {} bytes", longest_text), R"(lower its "chars")");
    Location place = location_at(PlaceKind::text, parse_address(spelt, room), room);
    if (details.chars)
        place.room = room;
    return place;
}

/// A driver has the key's number in the upper half of its address.
Location locate_key(const std::string& spelt) {
    const Words parts = split(spelt, '=');
    if (parts.size() != 2)
        throw bad_input(format_text("{} is not a key", quote(spelt)), "write ADDRESS=NUMBER, such as 0x5100=1");
    const auto number = static_cast<std::uint32_t>(parse_int(trim(parts[1]), 0, 0xFFFF, "the key's number"));
    Location place = location_at(PlaceKind::key, parse_address(trim(parts[0]), 2), 2);
    place.spelling += format_text("={}", number);
    place.address |= number << 16;
    return place;
}

/// The display keeps a curve's points among the variables. A driver has the channel as its address.
Location locate_curve(const std::string& spelt) {
    constexpr int words = 0x800;
    const int channel = parse_int(spelt, 0, curve_channels - 1, "a curve's channel");
    Location place = location_at(PlaceKind::graph, Address::first_variable + channel * words, 2 * std::size_t{words});
    place.spelling = std::to_string(channel);
    place.address = static_cast<std::uint32_t>(channel);
    return place;
}

class DwinDialect final : public protocols::Dialect {
public:
    explicit DwinDialect(const protocols::DialectSettings& settings)
        : settings_(settings), framing_{settings.has_crc}, charset_(settings.code_page.value_or(Charset("ASCII"))) {}

    [[nodiscard]] Traits traits() const override {
        return {.starter_keys = R"("baud": 115200,
  "crc": false,)",
                .starter_targets = R"(    "temp":   { "value": "0x5000", "decimals": 1 },
    "total":  { "value": "0x5002", "bits": 32 },
    "status": { "text": "0x5010", "chars": 20, "placeholder": "--" },
    "trend":  { "graph": "0", "points": 200 },
    "start":  { "key": "0x5100=1" })",
                .emitted_events = {{"page", "number"}, {"value", "address", "number"}, {"text", "address", "text"}},
                .own_keys = {"crc", "chars", "bits"},
                .graphs_scroll = true,
                .baud_rates = {115200, 9600, 921600, 460800, 250000, 230400, 57600, 38400, 19200},
                .highest_page = highest_page,
                .longest_text = 120,
                .code_page = charset_};
    }

    [[nodiscard]] std::vector<Bytes> encode(const protocols::Request& request) const override {
        return dwin::encode(request, framing_, charset_);
    }

    [[nodiscard]] protocols::Question question_for(const protocols::Query& query) const override {
        using Subject = protocols::Query::Subject;
        if (query.subject == Subject::clock)
            throw bad_input("idisp reads no clock in a DWIN", "ask for a value that the project copies it into");
        if (query.subject == Subject::page)
            return {framing_.read(Address::page, 1),
                    [](ByteView reply) { return panel::Event{.value = read_u16(reply, 0, ByteOrder::big)}; }};
        if (query.subject == Subject::version)
            return {framing_.read(Address::version, 1), [](ByteView reply) {
                        return panel::Event{.text = format_text("GUI {:02X}, OS {:02X}", reply[0], reply[1])};
                    }};
        if (query.subject == Subject::text)
            return text_question(parse_address(query.target, 2), query.room);
        const Number number = Number::parse(query.target);
        return {framing_.read_variable(number.address, number.bytes), [number](ByteView reply) {
                    return panel::Event{.value = read_signed(variable_in(reply), 0, number.bytes, ByteOrder::big),
                                        .address = number_of(number.address)};
                }};
    }

    [[nodiscard]] std::unique_ptr<protocols::FramedSession>
    start_session(panel::SessionSettings settings) const override {
        return dwin::start_session(std::move(settings), framing_, charset_);
    }

    /// A message has a write with its read-back, or a curve's block of 32 points.
    [[nodiscard]] protocols::DriverBuffers driver_buffers(int longest, int /*longest_wire_name*/) const override {
        return {.ring = 128, .frame = 140, .message = std::max(longest + 20, 88)};
    }

    [[nodiscard]] std::unique_ptr<sim::Device> simulate(sim::LineSettings line, Time start) const override {
        return sim::make_dwin(std::move(line), settings_, start);
    }

    [[nodiscard]] Words words_to_emit(const Location& place, const std::string& content) const override {
        if (place.kind == PlaceKind::key)
            return split("value=" + place.spelling, '=');
        if (place.kind == PlaceKind::text)
            return {"text", format_text("{}:{}", place.spelling, place.room.value_or(longest_text)), content};
        return {"value", place.spelling, content};
    }

private:
    [[nodiscard]] Location find_place(PlaceKind kind, const std::string& place,
                                      const PlaceDetails& details) const override {
        if (kind == PlaceKind::value)
            return locate_number(place, details.bits);
        if (kind == PlaceKind::text)
            return locate_text(place, details);
        return kind == PlaceKind::key ? locate_key(place) : locate_curve(place);
    }

    [[nodiscard]] protocols::Question text_question(Address address, std::optional<std::size_t> room) const {
        const std::size_t bytes =
            room.value_or(std::min(longest_text, 2 * (std::size_t{0x10000} - number_of(address))));
        return {framing_.read_variable(address, bytes), [address, bytes, charset = charset_](ByteView reply) {
                    return panel::Event{.text = decode_text(variable_in(reply).first(bytes), charset),
                                        .address = number_of(address)};
                }};
    }

    protocols::DialectSettings settings_;
    Framing framing_;
    Charset charset_;
};

} // namespace

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings) {
    return std::make_shared<DwinDialect>(settings);
}

} // namespace idisp::dwin
