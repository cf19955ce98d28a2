#include "idisp/panel/state.hpp"

namespace idisp::panel {
namespace {

constexpr Time at_once = Time::min();

Keeps keeps_of(const Known& known) {
    return known.form ? known.form->keeps : Keeps::nothing;
}

/// For a value from a state file, without "stale". What has a source may have changed while nobody listened, but a
/// chart's points are history.
bool outlasts_its_run(const Known& known) {
    if (keeps_of(known) == Keeps::points || is_set_on_the_panel(known))
        return true;
    return !has_source(known) && known.from.kind == Provenance::Kind::saved_last;
}

} // namespace

bool has_source(const Known& known) {
    return (known.form && !known.form->origin.empty()) || known.from.message != Fingerprint::none;
}

bool is_set_on_the_panel(const Known& known) {
    const bool is_of_a_control = keeps_of(known) == Keeps::state || keeps_of(known) == Keeps::entry;
    return !has_source(known) && (is_of_a_control || known.from.is_entry);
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
