#pragma once

#include "idisp/base/source.hpp"

namespace idisp {

/// A bracket, a comma, a colon, a string or a bare word of a JSON text.
struct JsonToken {
    std::uint32_t start = 0;
    std::uint32_t length = 0;
};

/// In the order of the text. Comments are no tokens.
std::vector<JsonToken> json_tokens(Source& source);

/// Where a JSON parser has stopped.
struct JsonStop {
    std::string_view text; ///< As the parser saw it: the source's, with comments blanked and paths mended.
    std::size_t bytes_read = 0;
    std::optional<Offset> open_bracket; ///< The innermost that is not closed.
    /// Tells whether a token is a valid value by itself.
    bool (*is_value)(std::string_view) = nullptr;
};

/// Works out from the tokens what the writer got wrong, reports it and throws. The parser's own messages are not used:
/// they differ between its versions, and name the symptom rather than the cause.
[[noreturn]] void explain_syntax_error(Source& source, std::span<const JsonToken> tokens, const JsonStop& stop);

} // namespace idisp
