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

Known in_form_of(const Target& target, Known known) {
    if (!known.form || !target.form)
        return known;
    const Form before = *known.form;
    const Form now = *target.form;
    const bool has_other_source = !before.origin.empty() && !now.origin.empty() && before.origin != now.origin;
    const bool text_is_no_value = before.keeps == Keeps::points || before.keeps == Keeps::entry;
    if (has_other_source || (before.keeps != now.keeps && text_is_no_value))
        throw bad_input("the value is for another object");
    if (before.keeps == now.keeps)
        return known;
    known = without_unconfirmed_touch(known);
    known.kept = {};
    if (target.widget != nullptr)
        known.value.text = target.widget->remember(known.value, known.kept, known.given_at, ignore_warning);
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

Known described_by(const Targets& terms, const Target& target, Known known, const TextWarning& warn) {
    if (target.form)
        known.form = target.form;
    if (std::optional<Value> unnamed = terms.without_names(known.value, warn))
        known.unnamed = {.value = std::move(*unnamed),
                         .stale = target.stale,
                         .when_stale =
                             target.stale > 0s ? blank_without_names(terms, known.value.target) : std::nullopt};
    return known;
}

Known fitted_to(const Targets& terms, const Known& known) {
    const Target target = terms.find(known.value.target);
    return described_by(terms, target, in_form_of(target, known), ignore_warning);
}

} // namespace idisp::panel
