#include "idisp/base/json_text.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"

#include <algorithm>

namespace idisp {
namespace {

/// How one text became another: `before + removed + after` is the old one, and `before + added + after` the new one.
struct TextChange {
    std::u32string before;
    std::u32string removed;
    std::u32string added;
    std::u32string after;

    TextChange(const std::u32string& from, const std::u32string& to) {
        const auto [from_first, to_first] = std::mismatch(from.begin(), from.end(), to.begin(), to.end());
        const auto [from_last, to_last] = std::mismatch(from.rbegin(), std::make_reverse_iterator(from_first),
                                                        to.rbegin(), std::make_reverse_iterator(to_first));
        before.assign(from.begin(), from_first);
        removed.assign(from_first, from_last.base());
        added.assign(to_first, to_last.base());
        after.assign(from_last.base(), from.end());
    }
};

Error cannot_keep_encoding() {
    return bad_input("the file cannot be written again in its encoding without a loss", "save it as UTF-8");
}

/// Writes each character that the encoding lacks as a JSON escape. That is valid, as a change brings such characters
/// only inside strings.
std::string with_escapes(std::u32string_view characters, const Charset& charset) {
    std::string text;
    for (const char32_t character : characters) {
        try {
            if (character >= 0x80)
                static_cast<void>(charset.encode_exactly(to_utf8(character)));
            text += to_utf8(character);
        } catch (const Error&) {
            text += json_escape_of(character);
        }
    }
    return text;
}

/// How many bytes of the file the characters came from. A replacement character came from one byte that could not be
/// decoded, or one unit of a wide encoding, so it counts as much as a question mark.
std::size_t encoded_size(std::u32string characters, const Charset& charset) {
    std::replace(characters.begin(), characters.end(), replacement_character, U'?');
    return charset.encode_exactly(to_utf8(characters)).size();
}

Bytes with_part_replaced(ByteView file, std::size_t start, std::size_t length, ByteView by) {
    Bytes result = to_bytes(file.first(start));
    append(result, by);
    append(result, file.subspan(start + length));
    return result;
}

} // namespace

Bytes file_with_text(ByteView file, std::string_view text) {
    const std::string old_text = decode_text_file(file);
    const char* wide = wide_encoding(as_text(file));
    const bool is_utf8_file = wide == nullptr && !encoding_is_a_guess(file);
    if (is_utf8_file)
        return with_part_replaced(file, as_text(file).find(old_text), old_text.size(), as_bytes(text));

    const Charset charset(wide != nullptr ? wide : "CP1252");
    const TextChange change(to_code_points(old_text), to_code_points(text));
    if (change.removed.find(replacement_character) != std::u32string::npos)
        throw cannot_keep_encoding();
    const Bytes mark = wide != nullptr ? charset.encode_exactly("\uFEFF") : to_bytes("\uFEFF");
    const std::size_t mark_size = as_text(file).starts_with(as_text(mark)) ? mark.size() : 0;
    const std::size_t start = mark_size + encoded_size(change.before, charset);
    const std::size_t length = encoded_size(change.removed, charset);
    const std::string added = with_escapes(change.added, charset);
    Bytes result = with_part_replaced(file, start, length, charset.encode_exactly(added));
    if (decode_text_file(result) != to_utf8(change.before) + added + to_utf8(change.after))
        throw cannot_keep_encoding();
    return result;
}

} // namespace idisp
