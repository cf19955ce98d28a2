#include "idisp/protocols/common/sim/faults.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::sim {

Fault parse_fault(std::string_view text) {
    constexpr std::int64_t furthest = std::int64_t{1} << 40;
    const std::size_t equals = text.find('=');
    const std::string_view name = text.substr(0, equals);
    const std::string_view value = equals == std::string_view::npos ? "" : text.substr(equals + 1);
    Fault fault{static_cast<FaultKind>(choose(name, fault_names, "fault"))};
    if (fault.kind == FaultKind::slow_erase) {
        fault.erase = value.empty() ? 400ms : from_seconds(parse_decimal(value, 0, 60, "an erase's seconds"));
    } else if (fault.kind == FaultKind::blank) {
        if (!value.empty())
            throw bad_input("the fault blank takes no value", "write --fault blank");
    } else if (!value.empty()) {
        fault.at = static_cast<std::uint64_t>(
            parse_integer(value, fault.kind == FaultKind::noise ? 0 : 1, furthest, "a fault's byte"));
    } else if (fault.kind != FaultKind::noise) {
        throw bad_input(format_text("the fault {} needs the byte to strike at", name),
                        format_text("write {}=1000", name));
    }
    return fault;
}

} // namespace idisp::sim
