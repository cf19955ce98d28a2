#include "idisp/protocols/nextion/dialect.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/nextion/session.hpp"
#include "idisp/protocols/nextion/sim/double.hpp"

#include <algorithm>

namespace idisp::nextion {
namespace {

using protocols::Location;
using protocols::PlaceDetails;
using protocols::PlaceKind;

/// The editor's default for txt_maxl.
constexpr int usual_room = 10;
/// For what reports no touches.
constexpr std::uint32_t no_address = 0xFFFF;

std::uint32_t address_of(int page, int id) {
    return static_cast<std::uint32_t>(page << 8 | id);
}

int number_of_page(const Component& component, const Words& pages) {
    if (component.page.empty())
        throw bad_input(format_text("{} could be on any page", quote(component.name)),
                        format_text("write its page in front, as in {}.{}", pages.empty() ? "page0" : pages.front(),
                                    component.name));
    const std::optional<int> page = panel::find_page(pages, component.page);
    if (!page)
        throw bad_input(format_text(R"("pages" has no {})", quote(component.page)),
                        closest(component.page, pages) ? suggest(component.page, pages)
                                                       : "list there the names of the project's pages, in their order");
    return *page;
}

Location locate_variable(PlaceKind kind, const std::string& spelt, const PlaceDetails& details) {
    const Component component = Component::parse(spelt, kind == PlaceKind::text);
    Location place{.kind = kind,
                   .spelling = component.spelling(),
                   .wire_name = component.wire_name(),
                   .id = details.id,
                   .is_on_any_page = component.page.empty()};
    if (details.pages == nullptr)
        return place;
    place.page = number_of_page(component, *details.pages);
    place.address = details.id ? address_of(*place.page, *details.id) : no_address;
    if (details.id)
        place.extent = panel::Extent{place.address, place.address};
    if (kind == PlaceKind::text)
        place.room = details.chars.value_or(usual_room);
    return place;
}

Location locate_by_id(PlaceKind kind, const std::string& spelt, const PlaceDetails& details) {
    const std::vector<int> numbers = parse_numbers(spelt, kind == PlaceKind::graph);
    const int page = numbers[0];
    if (details.pages != nullptr && !details.pages->empty() && page >= count_of(*details.pages))
        throw bad_input(format_text(R"("pages" has no page {})", page), "the first is page 0");
    Location place{.kind = kind, .spelling = format_text("{}:{}", page, numbers[1]), .page = page};
    if (kind == PlaceKind::key) {
        place.address = address_of(page, numbers[1]);
        place.extent = panel::Extent{place.address, place.address};
    } else {
        place.spelling += format_text(":{}", numbers[2]);
        place.address = no_address;
        place.wire_name = format_text("{},{}", numbers[1], numbers[2]);
        place.bits = 8;
    }
    return place;
}

panel::Event version_in(ByteView reply) {
    const Identity identity = decode_identity(reply);
    return {.text = identity.model + " " + identity.firmware};
}

class NextionDialect final : public protocols::Dialect {
public:
    explicit NextionDialect(Charset charset) : charset_(std::move(charset)) {}

    [[nodiscard]] Traits traits() const override {
        return {.starter_keys = R"("baud": 9600,
  "pages": ["page0"],)",
                .starter_targets = R"(    "temp":   { "value": "page0.x0", "decimals": 1 },
    "goal":   { "value": "page0.h0", "id": 2, "placeholder": 0 },
    "status": { "text": "page0.t0", "chars": 10, "placeholder": "--" },
    "trend":  { "graph": "0:4:0", "points": 200, "min": 15, "max": 25 },
    "start":  { "key": "0:5" })",
                .emitted_events = {{"key", "page", "id"},
                                   {"page", "number"},
                                   {"value", "component", "number"},
                                   {"text", "component", "text"},
                                   {"sleep"},
                                   {"wake"}},
                .own_keys = {"pages", "id", "chars"},
                .graphs_scroll = true,
                .baud_rates = {9600, 115200, 921600, 512000, 230400, 57600, 38400, 19200, 256000, 250000, 31250, 4800,
                               2400},
                .highest_page = highest_page,
                .longest_text = 78,
                .code_page = charset_};
    }

    [[nodiscard]] std::vector<Bytes> encode(const protocols::Request& request) const override {
        return nextion::encode(request, charset_);
    }

    [[nodiscard]] protocols::Question question_for(const protocols::Query& query) const override {
        using Subject = protocols::Query::Subject;
        if (query.subject == Subject::clock)
            throw bad_input("idisp reads no clock in a Nextion", "ask for a value that the project copies it into");
        if (query.subject == Subject::version)
            return {nextion::greeting(), version_in};
        if (query.subject == Subject::page)
            return {command("sendme"), [](ByteView reply) { return panel::Event{.value = reply[0]}; }};
        const Component component = Component::parse(query.target, query.subject == Subject::text);
        return {command("get " + component.wire_name()), [component, charset = charset_](ByteView reply) {
                    panel::Event found = decode_value(reply, charset);
                    found.place = component.spelling();
                    return found;
                }};
    }

    [[nodiscard]] std::unique_ptr<protocols::FramedSession>
    start_session(panel::SessionSettings settings) const override {
        return std::make_unique<Session>(std::move(settings), charset_);
    }

    /// The longest frame is a text with its name. In a command, each byte of a text may need a backslash.
    [[nodiscard]] protocols::DriverBuffers driver_buffers(int longest_text, int longest_wire_name) const override {
        constexpr int room_for_numbers = 34;
        const int room_for_text = longest_wire_name + 2 * longest_text + 6;
        return {.ring = longest_text <= 40 ? 64 : 128,
                .frame = longest_wire_name + std::max(longest_text, 4) + 6,
                .message = std::max({room_for_numbers, longest_wire_name + 15, room_for_text})};
    }

    [[nodiscard]] std::unique_ptr<sim::Device> simulate(sim::LineSettings line, Time start) const override {
        return sim::make_nextion(std::move(line), charset_, start);
    }

    [[nodiscard]] Words words_to_emit(const Location& place, const std::string& content) const override {
        if (place.kind == PlaceKind::key)
            return split("key:" + place.spelling, ':');
        Words words{place.kind == PlaceKind::text ? "text" : "value", place.spelling, content};
        if (place.id)
            words.push_back(std::to_string(*place.id));
        return words;
    }

private:
    [[nodiscard]] Location find_place(PlaceKind kind, const std::string& place,
                                      const PlaceDetails& details) const override {
        const bool is_variable = kind == PlaceKind::value || kind == PlaceKind::text;
        return is_variable ? locate_variable(kind, place, details) : locate_by_id(kind, place, details);
    }

    Charset charset_;
};

} // namespace

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings) {
    return std::make_shared<NextionDialect>(settings.narrow_code_page("ISO-8859-1"));
}

} // namespace idisp::nextion
