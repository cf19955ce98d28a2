#pragma once

#include <string_view>
#include <vector>

namespace idisp::text {

constexpr char32_t soft_hyphen = U'\u00AD';

/// For each character, whether it starts what a reader takes for one letter. An accent does not, and neither do the
/// later parts of an emoji or a flag.
std::vector<bool> letter_starts(std::u32string_view text);

/// For each character of a paragraph, whether a line may start with it by Unicode's rules. Thai has no spaces, and is
/// broken between words only if libthai is installed.
std::vector<bool> line_starts(std::u32string_view paragraph);

} // namespace idisp::text
