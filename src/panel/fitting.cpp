#include "idisp/panel/fitting.hpp"

#include "idisp/base/unicode.hpp"

namespace idisp::panel {
namespace {

/// No display takes this many characters in one text.
constexpr std::size_t most_characters = 130;
constexpr std::string_view cut_mark = "...";

/// Carries a value over to a target whose type may have changed, as from a label to a toggle. Throws if the value came
/// from another source, was for an id of another layout, or has a text that means something only to the old type.
Known in_form_of(const Target& target, Known known) {
    if (!known.form || !target.form)
        return known;
    const Form before = *known.form;
    const Form now = *target.form;
    const bool has_other_source = !before.origin.empty() && !now.origin.empty() && before.origin != now.origin;
    const bool has_other_type = before.keeps != now.keeps;
    const bool was_chart_or_keypad = before.keeps == Keeps::points || before.keeps == Keeps::entry;
    if (has_other_source || before.layout != now.layout || (has_other_type && was_chart_or_keypad))
        throw bad_input("the value is for another object");
    if (!has_other_type)
        return known;
    known.kept = {};
    if (target.widget != nullptr)
        known.value.text = target.widget->remember(known.value, known.kept, known.given_at);
    return known;
}

} // namespace

std::string name_for(const Known& known, const Targets& targets) {
    try {
        return known.encoded ? known.encoded->text.place.target_name() : targets.find(known.value.target).name;
    } catch (const Error&) {
        return known.value.target;
    }
}

Encoded encoded_for(const Targets& targets, const std::string& spelt, Text text) {
    Encoded encoded{.text = std::move(text), .stale = targets.find(spelt).stale()};
    succeeds([&] { encoded.blank = targets.prepare({spelt, ""}, ignore_warning).front(); }); // or the old number stays
    return encoded;
}

Known described_by(const Targets& targets, const Target& target, Known known) {
    if (target.form)
        known.form = target.form;
    if (target.has_fixed_place)
        known.encoded = encoded_for(targets, known.value.target, targets.prepare(known.value, ignore_warning).front());
    else if (target.form && target.form->layout == Fingerprint::none)
        known.value.target = target.name; // it may have been given by its id, which another layout may change
    return known;
}

Known fitted_to(const Targets& targets, const Known& known) {
    const Target target = targets.find(known.value.target);
    return described_by(targets, target, in_form_of(target, known));
}

std::string mended_text(const Value& value, const Targets& targets) {
    if (!targets.takes_any_text(value.target))
        return value.text;
    const auto is_shown = [&](const std::string& text) {
        return succeeds([&] { return targets.prepare({value.target, text}, ignore_warning); });
    };

    std::u32string characters = to_code_points(compose(value.text)).substr(0, most_characters);
    for (std::size_t at = characters.find(U"\r\n"); at != std::u32string::npos; at = characters.find(U"\r\n", at))
        characters.erase(at, 1);
    for (char32_t& character : characters) {
        const bool is_plain = character >= ' ' && character <= '~';
        if (character == replacement_character || (!is_plain && !is_shown(to_utf8(character))))
            character = '?';
    }

    std::string text = to_utf8(characters);
    while (!characters.empty() && !is_shown(text)) {
        characters.pop_back();
        text = to_utf8(characters).append(cut_mark);
    }
    return text;
}

} // namespace idisp::panel
