#pragma once

#include "idisp/base/types.hpp"

namespace idisp {

/// A text encoding that iconv knows.
class Charset {
public:
    explicit Charset(std::string name) : name_(std::move(name)) {}

    /// From what a user calls a code page: "437", "cp1251", "GBK". Throws if it is unknown or,
    /// apart from UTF-16BE, not byte-oriented.
    static Charset code_page(std::string_view name);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool is_wide() const { return name_.starts_with("UTF-16"); }

    /// Composes accents first. Throws an error that names the first character that the encoding lacks.
    [[nodiscard]] Bytes encode(std::string_view text) const;

    /// The same, but every character stays as it is.
    [[nodiscard]] Bytes encode_exactly(std::string_view text) const;

    /// Invalid input becomes the replacement character.
    [[nodiscard]] std::string decode(ByteView bytes) const;
    /// The same for a stream. A character whose end has not come yet stays in `bytes`.
    std::string take_decoded(Bytes& bytes) const;

private:
    std::string name_;
};

/// No value unless the bytes start with the byte order mark of UTF-16.
std::optional<Charset> utf16_marked_in(ByteView start);
/// A text file is UTF-8, or UTF-16 with a byte order mark. Other bytes are left as they are, so that its reader can
/// point at them.
std::string decode_text_file(ByteView file);
/// The file with another text, in the same encoding and with the same byte order mark.
Bytes file_with_text(ByteView file, std::string_view text);

/// Code page 437 as a font draws it, with pictures such as arrows at the control codes. Curly quotes,
/// dashes and the like become their plain twins. Throws like `Charset::encode`, and for a NUL, at which a display
/// would stop.
Bytes to_cp437(std::string_view text);
/// The same for a live text, with an ordinary space for one that does not break.
Bytes to_live_cp437(std::string_view text);
/// The text with each character that code page 437 lacks replaced by a look-alike, where there is one: "r" for "ř", "3"
/// for "³" and "EUR" for "€".
std::string with_look_alikes(std::string_view text);

/// Without the emoji that code page 437 has nothing for, and without the spaces that only set them apart.
std::string without_emoji(std::string_view text);

/// The inverse of `to_cp437`.
std::string from_cp437(ByteView bytes);

} // namespace idisp
