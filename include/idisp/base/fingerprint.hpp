#pragma once

#include <cstdint>
#include <string_view>

namespace idisp {

/// Tells texts apart without keeping them. It is the same on every computer, so it may be stored.
enum class Fingerprint : std::uint64_t { none };

Fingerprint fingerprint_of(std::string_view text);

} // namespace idisp
