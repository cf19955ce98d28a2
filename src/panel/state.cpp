#include "idisp/panel/state.hpp"

namespace idisp::panel {
namespace {

constexpr Time at_once = Time::min();

/// For a value from a state file, without "stale". What has a source may have changed while nobody listened. What the
/// user has set on the panel cannot, and a chart's points are history.
bool outlasts_its_run(const Known& known) {
    const Form form = known.form.value_or(Form());
    if (form.keeps == Keeps::points)
        return true;
    const bool has_source = !form.origin.empty() || known.from.message != Fingerprint::none;
    const bool is_set_on_the_panel = form.keeps == Keeps::state || form.keeps == Keeps::entry;
    return !has_source && (is_set_on_the_panel || known.from.kind == Provenance::Kind::saved_last);
}

} // namespace

std::optional<Value> Known::to_send() const {
    if (!has_expired)
        return addressed();
    return unnamed ? unnamed->blank : Value{value.target, ""};
}

Time expiry_of(const Known& known, Duration stale, const BrokerMemory& brokers) {
    using Kind = Provenance::Kind;
    const Kind kind = known.from.kind;
    if (kind == Kind::by_default || known.value.text.empty())
        return never;
    if (known.from.is_withdrawn)
        return at_once;
    if (stale > 0s)
        return known.given_at + stale;
    if (kind == Kind::broker)
        return brokers.trusted_until(known.from.connection);
    return kind == Kind::given || outlasts_its_run(known) ? never : at_once;
}

} // namespace idisp::panel
