#include "idisp/protocols/winstar/dialect.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/winstar/double.hpp"

namespace idisp::winstar {
namespace {

using protocols::Location;
using protocols::PlaceKind;

class WinstarDialect final : public protocols::Dialect {
public:
    explicit WinstarDialect(ByteOrder order) : order_(order) {}

    [[nodiscard]] Traits traits() const override {
        return {.starter_targets = R"(    "temp":   { "value": "0:1", "decimals": 1 },
    "mode":   { "value": "0:2", "states": { "off": 0, "on": 1 } },
    "status": { "text": "0:3", "placeholder": "--" },
    "start":  { "key": "0:4" })",
                .emitted_events = {{"page", "number"}, {"value", "id", "number"}, {"text", "id", "text"}},
                .keys_send_values = true,
                .events_lack_page = true,
                .highest_page = highest_page,
                .longest_text = longest_text};
    }

    /// An event names only an object on the current page.
    [[nodiscard]] std::optional<std::string> origin_of(const panel::Event& event, int page) const override {
        return event.id ? std::optional(format_text("{}:{}", page, *event.id)) : std::nullopt;
    }

    [[nodiscard]] std::vector<Bytes> encode(const protocols::Request& request) const override {
        return winstar::encode(request, order_);
    }

    [[nodiscard]] protocols::Question question_for(const protocols::Query& /*query*/) const override {
        throw bad_input("a WINSTAR display cannot be asked what it holds", "`idisp monitor` shows what it reports");
    }

    [[nodiscard]] protocols::Question greeting() const override {
        return {encode(protocols::DeviceState::display).front(), [](ByteView /*reply*/) { return panel::Event(); }};
    }

    [[nodiscard]] std::unique_ptr<protocols::FramedSession>
    start_session(panel::SessionSettings settings) const override {
        return winstar::start_session(std::move(settings), order_);
    }

    [[nodiscard]] std::unique_ptr<sim::Device> simulate(sim::LineSettings line, Time start) const override {
        return sim::make_winstar(std::move(line), order_, start);
    }

    [[nodiscard]] Words words_to_emit(const Location& place, const std::string& content) const override {
        return {place.kind == PlaceKind::text ? "text" : "value", split(place.spelling, ':').back(), content};
    }

private:
    [[nodiscard]] Location find_place(PlaceKind kind, const std::string& place,
                                      const protocols::PlaceDetails& /*details*/) const override {
        if (kind == PlaceKind::graph)
            throw no_graphs();
        const Address address = Address::parse(place);
        return {.kind = kind,
                .spelling = format_text("{}:{}", address.page, address.object),
                .address = std::uint32_t{address.page} << 16 | address.object,
                .page = address.page};
    }

    ByteOrder order_;
};

} // namespace

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings) {
    return std::make_shared<WinstarDialect>(settings.byte_order);
}

} // namespace idisp::winstar
