#include "idisp/panel/step.hpp"

#include "idisp/base/fields.hpp"

#include <cmath>

namespace idisp::panel {

double Limits::clamped(double number) const {
    number = std::max(number, lowest.value_or(number));
    return std::min(number, highest.value_or(number));
}

Limits read_limits(const Fields& fields) {
    const Limits limits{.lowest = fields.number("min"), .highest = fields.number("max")};
    const bool is_empty = limits.lowest && limits.highest && limits.lowest > limits.highest;
    if (is_empty && fields.source().is_lent(fields.at("max"))) // from the style of a bar that runs backwards
        return {limits.highest, limits.lowest};
    if (is_empty)
        fields.source().error(fields.at("max"), R"("max" is below "min")", "let them change places");
    return limits;
}

Step Step::as_shown(double by, Limits limits, Scale scale) {
    for (std::optional<double>* limit : {&limits.lowest, &limits.highest})
        if (*limit)
            *limit = scale.inverse().applied_to(limit->value_or(0));
    if (scale.factor < 0)
        std::swap(limits.lowest, limits.highest);
    return {by / scale.factor, limits};
}

std::optional<std::string> Step::after(std::string_view text) const {
    const std::optional<double> number = read_number(text);
    if (!number)
        return std::nullopt;
    constexpr int most_digits = 9; // which also rounds away the error of floating point
    const double exact = limits.clamped(*number + by);
    const int whole_digits = std::abs(exact) < 1 ? 0 : 1 + static_cast<int>(std::log10(std::abs(exact)));
    std::string next = rounded_text(exact, std::max(0, most_digits - whole_digits));
    const bool goes_its_way = (exact - *number) * by > 1e-9 * by * by; // not so from beyond a limit
    return goes_its_way ? std::optional(std::move(next)) : std::nullopt;
}

Keys adjust_keys() {
    return {Key::of(ValueKind::text, "adjust",
                    "The name of a number that each press changes, within its min and max. The event is that number's, "
                    "and so is the publish unless this has its own."),
            Key::of(ValueKind::number, "by", "What a press adds to that number. It may be negative. Default: 1.")};
}

double read_step_size(const Fields& fields) {
    const double by = fields.number("by").value_or(1);
    if (by == 0)
        fields.source().error(fields.at("by"), R"(with a "by" of 0, a press would do nothing)", "give another number");
    if (fields.has("by") && !fields.has("adjust") && !fields.source().is_lent(fields.at("by")))
        fields.source().error(fields.at("by"), R"("by" needs an "adjust")", "name the number that it changes");
    return by;
}

} // namespace idisp::panel
