#include "idisp/simulator/named_view.hpp"

#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>
#include <array>

namespace idisp::simulator {
namespace {

using protocols::PlaceKind;

/// What would be sent for the value, as text.
std::string content_for(const protocols::Name& name, const panel::Value& value) {
    const protocols::Request request = name.request_for(value);
    const auto* text = std::get_if<protocols::SetText>(&request);
    return text != nullptr ? text->text : std::to_string(std::get<protocols::SetValue>(request).value);
}

std::int64_t raw_in(const Json& number, const protocols::Name& name) {
    const auto bits = static_cast<std::uint64_t>(whole_number(number).value_or(0));
    return protocols::with_top_bit_as_sign(bits, name.place.bits);
}

bool ends_with_points(const Json::Array& points, const protocols::Name& name, const panel::Value& value) {
    const Words wanted = split(value.text, panel::between_points);
    const auto is_same = [&](const std::string& text, const Json& point) {
        return name.number.to_raw({value.target, text}) == raw_in(point, name);
    };
    return wanted.size() <= points.size() && std::equal(wanted.rbegin(), wanted.rend(), points.rbegin(), is_same);
}

} // namespace

NamedView::NamedView(const protocols::ProtocolInfo& protocol, const Json& state) : state_(state) {
    if (state["protocol"].string() != protocol.name)
        throw bad_input(format_text("the simulator is not one of a {} display", protocol.name),
                        "start it with the same file as --layout");
    dialect_ = protocol.dialect({});
}

const Json* NamedView::content_at(const protocols::Location& place) const {
    // The state's member for each PlaceKind. Keys have none.
    constexpr std::array<std::string_view, 4> tables{"values", "texts", "", "graphs"};
    return state_[tables.at(number_of(place.kind))].find(place.spelling);
}

std::string NamedView::reading(const protocols::Name& name) const {
    const Json* content = content_at(name.place);
    if (content == nullptr)
        return "";
    if (name.place.kind == PlaceKind::text)
        return panel::text_of(*content);
    if (const auto* points = content->as<Json::Array>())
        content = &points->back();
    return name.number.to_words(name.own_part(raw_in(*content, name)));
}

bool NamedView::shows(const protocols::Name& name, const panel::Value& value) const {
    if (trim(reading(name)) == value.text)
        return true;
    const Json* content = content_at(name.place);
    if (content == nullptr)
        return false;
    try {
        if (const auto* points = content->as<Json::Array>())
            return ends_with_points(*points, name, value);
        if (name.bit)
            return name.own_part(whole_number(*content).value_or(0)) == name.number.to_raw(value);
        return trim(panel::text_of(*content)) == trim(content_for(name, value));
    } catch (const Error&) { // The value cannot be sent. That is no error here, as `reading` may yet give it later.
        return false;
    }
}

Words NamedView::touch(const protocols::Name& name, const std::string& spelt,
                       const std::optional<std::string>& entered) const {
    const PlaceKind kind = name.place.kind;
    if (kind == PlaceKind::graph)
        throw bad_input(format_text("{} is a graph, which cannot be touched", quote(spelt)),
                        "name a key, a value or a text");
    if (kind != PlaceKind::key && !entered)
        throw bad_input(format_text("{} is no key", quote(spelt)), "say with --value what is entered there");
    if (kind == PlaceKind::key && entered && !dialect_->traits().keys_send_values)
        throw bad_input(format_text("{} is a key, and so has no value", quote(spelt)), "leave out --value");

    const std::int64_t page = whole_number(*state_.find("page")).value_or(0);
    if (name.place.page && *name.place.page != page)
        throw Error(Status::refused, format_text("the display shows page {}, and {} is not on it", page, quote(spelt)),
                    format_text("go there first: idisp sim emit page {}", *name.place.page));
    const std::string text = entered.value_or("1"); // which is what a key sends, if it sends a value
    if (name.bit) {
        const Json* content = content_at(name.place);
        const auto before = static_cast<std::uint64_t>(content != nullptr ? whole_number(*content).value_or(0) : 0);
        const std::uint64_t bit = std::uint64_t{1} << *name.bit;
        const std::uint64_t after = name.number.to_raw({spelt, text}) != 0 ? before | bit : before & ~bit;
        return dialect_->words_to_emit(name.place,
                                       std::to_string(protocols::with_top_bit_as_sign(after, name.place.bits)));
    }
    if (kind != PlaceKind::text)
        return dialect_->words_to_emit(name.place, content_for(name, {spelt, text}));
    const auto state = panel::find_state(name.wording.state_names, text);
    return dialect_->words_to_emit(name.place, state ? name.wording.state_texts.at(*state) : text);
}

} // namespace idisp::simulator
