#include "idisp/protocols/common/named_texts.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/common/bits.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::protocols {
namespace {

panel::Touch named_touch(const std::string& spelt, const Name& name, const panel::Event& event) {
    panel::Touch touch{
        .event = name.in_users_words(event), .publish = name.publish, .availability = name.feed.device.availability};
    touch.event.name = spelt;
    return touch;
}

/// Where keys send values, 0 is taken for a release.
std::vector<panel::Touch> key_touches(const PlaceNames& all, const std::string& spelt, const panel::Event& event) {
    const Name& key = all.at(spelt);
    panel::Touch touch = named_touch(spelt, key, event);
    touch.publish = key.publish.for_phase(event.pressed.value_or(event.value != 0));
    if (key.adjusts.empty())
        return {touch};
    if (event.value == 0)
        return {};
    const Name& number = all.at(key.adjusts);
    touch.event = {.kind = panel::EventKind::value, .name = key.adjusts};
    touch.target = target_name_of(number);
    touch.step = panel::Step::as_shown(key.by, number.limits, number.feed.scale);
    return {touch};
}

panel::Touch entry_touch(const std::string& spelt, const Name& name, const panel::Event& event,
                         const Dialect& dialect) {
    const std::string& place = name.place.spelling;
    const std::int64_t raw = name.own_part(event.value.value_or(0));
    panel::Touch touch = named_touch(spelt, name, event);
    touch.target = target_name_of(name);
    succeeds([&] { // the display may have characters that its code page lacks here
        const Request entry = event.text ? Request(SetText{place, *event.text, name.place.room}) : SetValue{place, raw};
        touch.entry = text_for(name, entry, dialect);
    });
    const Request none =
        name.can_show_no_value() ? name.request_for({spelt, ""}) : SetValue{place, name.number.usual_placeholder()};
    touch.blank = text_for(name, none, dialect);
    if (name.limits.lowest || name.limits.highest) {
        const std::optional<double> shown = name.as_shown(raw);
        touch.is_refused = !shown || !name.limits.contain(*shown);
    }
    return touch;
}

} // namespace

std::string name_of_place(PlaceKind kind, const std::string& spelling) {
    return format_text("{} {}", keys_of(kind).front().name, spelling);
}

std::string target_name_of(const Name& name) {
    return name.bit ? place_of_bit(name.place, *name.bit).target_name()
                    : name_of_place(name.place.kind, name.place.spelling);
}

panel::Text text_for_setting(const std::string& setting, const Request& request, const Dialect& dialect) {
    panel::Text text{.place = {.variable = setting}, .bytes = concatenated(dialect.encode(request))};
    if (const auto* page = std::get_if<ShowPage>(&request)) {
        text.is_sent_once = true;
        text.shows_screen = static_cast<int>(page->page);
    }
    return text;
}

panel::Text text_for(const Location& place, const Request& request, const Dialect& dialect) {
    return {.place = {.variable = name_of_place(place.kind, place.spelling)},
            .bytes = concatenated(dialect.encode(request)),
            .is_sent_once = place.is_on_any_page,
            .screen = place.page};
}

panel::Text text_for(const Name& name, const Request& request, const Dialect& dialect) {
    if (name.bit)
        return text_of_bit(name.place, *name.bit, std::get<SetValue>(request).value != 0);
    return text_for(name.place, request, dialect);
}

std::vector<panel::Touch> touches_on(const PlaceNames& all, const Words& here, const panel::Event& event,
                                     const Dialect& dialect) {
    const Name& first = all.at(here.front());
    if (first.place.kind == PlaceKind::key)
        return key_touches(all, here.front(), event);
    std::vector<panel::Touch> touches;
    auto unnamed_bits = static_cast<std::uint64_t>(event.value.value_or(0));
    for (const std::string& spelt : here) {
        const Name& name = all.at(spelt);
        touches.push_back(entry_touch(spelt, name, event, dialect));
        unnamed_bits &= ~(std::uint64_t{1} << name.bit.value_or(0));
    }
    if (first.bit)
        touches.push_back(
            {.event = event, .entry = text_of_unnamed_bits(first.place, unnamed_bits), .is_of_unnamed_bits = true});
    return touches;
}

} // namespace idisp::protocols
