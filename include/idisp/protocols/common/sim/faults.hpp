#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

namespace idisp::sim {

enum class FaultKind : std::uint8_t { drop, change, noise, reset, unplug, blank, slow_erase };

/// In the order of the enumerators.
inline const Words fault_names{"drop", "change", "noise", "reset", "unplug", "blank", "slow-erase"};

struct Fault {
    FaultKind kind = FaultKind::drop;

    /// Which byte from the computer it strikes at, counting from 1 over all ports. Noise at 0 comes at the start.
    std::uint64_t at = 0;

    /// How long a slow erase takes.
    Duration erase{};
};

/// Reads "drop=100", "noise", "blank", "slow-erase=0.4".
Fault parse_fault(std::string_view text);

} // namespace idisp::sim
