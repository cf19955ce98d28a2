#include "idisp/protocols/topway/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/topway/sim/double.hpp"

namespace idisp::topway {
namespace {

using protocols::Location;
using protocols::PlaceKind;

Location location_at(PlaceKind kind, Address address, std::size_t width, std::size_t count = 1) {
    const auto number = static_cast<std::uint32_t>(address);
    return {.kind = kind,
            .spelling = format_text("0x{:06X}", number),
            .address = number,
            .bits = static_cast<int>(8 * width),
            .extent = panel::Extent{number, number + static_cast<std::uint32_t>(width * count) - 1}};
}

Location key_at(int page, int key) {
    return {.kind = PlaceKind::key,
            .spelling = format_text("{}:{}", page, key),
            .address = static_cast<std::uint32_t>(page << 8 | key)};
}

class TopwayDialect final : public protocols::Dialect {
public:
    explicit TopwayDialect(const protocols::DialectSettings& settings)
        : charset_(settings.narrow_code_page("CP437")), acknowledges_(settings.acknowledges) {}

    [[nodiscard]] Traits traits() const override {
        return {.starter_targets = R"(    "temp":   { "value": "0x080000", "decimals": 1 },
    "mode":   { "value": "0x080002", "states": { "off": 0, "on": 1 } },
    "status": { "text": "0x80", "placeholder": "--" },
    "trend":  { "graph": "0x060000", "points": 100 },
    "start":  { "key": "0:1" })",
                .emitted_events = {{"key", "page", "id"},
                                   {"page", "number"},
                                   {"touch", "x", "y"},
                                   {"value", "address", "number"},
                                   {"text", "address", "text"}},
                .highest_page = highest_page,
                .longest_text = longest_string,
                .code_page = charset_};
    }

    [[nodiscard]] std::vector<Bytes> encode(const protocols::Request& request) const override {
        return {topway::encode(request, charset_)};
    }

    [[nodiscard]] protocols::Question question_for(const protocols::Query& query) const override {
        using Subject = protocols::Query::Subject;
        const Charset charset = charset_;
        if (query.subject == Subject::page)
            return {frame(Code::current_page),
                    [](ByteView reply) { return panel::Event{.value = read_u16(reply, 0, ByteOrder::big)}; }};
        if (query.subject == Subject::clock)
            return {frame(Code::read_clock),
                    [](ByteView reply) { return panel::Event{.text = decode_time(reply).text()}; }};
        if (query.subject == Subject::version)
            return {frame(Code::version), [=](ByteView reply) {
                        return panel::Event{.text = charset.decode(reply.first(reply.size() - 1))};
                    }};
        const Variable variable =
            query.subject == Subject::text ? Variable::text(query.target) : Variable::number(query.target);
        return {read_frame(variable), [=](ByteView reply) { return decode_content(variable.address, reply, charset); }};
    }

    [[nodiscard]] std::unique_ptr<protocols::FramedSession>
    start_session(panel::SessionSettings settings) const override {
        return topway::start_session(std::move(settings), charset_);
    }

    [[nodiscard]] std::unique_ptr<sim::Device> simulate(sim::LineSettings line, Time start) const override {
        return sim::make_topway(std::move(line), charset_, acknowledges_, start);
    }

    [[nodiscard]] Words words_to_emit(const Location& place, const std::string& content) const override {
        if (place.kind == PlaceKind::key)
            return split("key:" + place.spelling, ':');
        return {place.kind == PlaceKind::text ? "text" : "value", place.spelling, content};
    }

private:
    [[nodiscard]] Location find_place(PlaceKind kind, const std::string& place,
                                      const protocols::PlaceDetails& details) const override {
        if (kind == PlaceKind::graph)
            return location_at(kind, graph_address(place, details.points), 2, details.points);
        if (kind != PlaceKind::key) {
            const Variable variable = kind == PlaceKind::text ? Variable::text(place) : Variable::number(place);
            return location_at(kind, variable.address, variable.region.width);
        }
        const Words parts = split(place, ':');
        if (parts.size() != 2)
            throw bad_input(format_text("{} is not a key", quote(place)), "write PAGE:KEY, such as 3:1");
        return key_at(parse_int(parts[0], 0, highest_page, "the page"), parse_int(parts[1], 0, 255, "the key"));
    }

    Charset charset_;
    bool acknowledges_;
};

} // namespace

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings) {
    return std::make_shared<TopwayDialect>(settings);
}

} // namespace idisp::topway
