#include "idisp/panel/fitting.hpp"

namespace idisp::panel {
namespace {

std::optional<Value> blank_without_names(const Targets& terms, const std::string& name) {
    try {
        return terms.without_names({name, ""}, ignore_warning);
    } catch (const Error&) {
        return std::nullopt;
    }
}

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

std::string name_for(const Value& value, const Targets& terms) {
    try {
        return terms.find(value.target).name;
    } catch (const Error&) {
        return value.target;
    }
}

Unnamed unnamed_for(const Targets& terms, const std::string& name, Value value) {
    return {.value = std::move(value), .stale = terms.find(name).stale, .blank = blank_without_names(terms, name)};
}

Known described_by(const Targets& terms, const Target& target, Known known, const TextWarning& warn) {
    if (target.form)
        known.form = target.form;
    std::optional<Value> unnamed = terms.without_names(known.value, warn);
    if (unnamed)
        known.unnamed = unnamed_for(terms, known.value.target, std::move(*unnamed));
    else if (target.form && target.form->layout == Fingerprint::none)
        known.value.target = target.name; // it may have been given by its id, which another layout may change
    return known;
}

Known fitted_to(const Targets& terms, const Known& known) {
    const Target target = terms.find(known.value.target);
    return described_by(terms, target, in_form_of(target, known), ignore_warning);
}

} // namespace idisp::panel
