#include "idisp/driver/c_table.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::driver {
namespace {

/// Items with commas between them, in lines of a readable length.
std::string wrapped(const Words& items) {
    constexpr std::size_t longest_line = 116;
    Words lines{""};
    for (const std::string& item : items) {
        if (!lines.back().empty() && lines.back().size() + item.size() >= longest_line)
            lines.emplace_back();
        lines.back() += (lines.back().empty() ? "" : " ") + item + ",";
    }
    return "    " + join(lines, "\n    ") + "\n";
}

/// Texts are written byte by byte and never as strings, so that no user's text can end a string or a comment in C.
std::string c_byte(std::uint8_t byte) {
    const bool is_plain = byte == ' ' || (byte < 0x80 && std::isalnum(byte) != 0);
    return is_plain ? format_text("'{}'", static_cast<char>(byte)) : std::to_string(byte);
}

void append_with_length(Bytes& bytes, ByteView text) {
    if (text.size() > 255)
        throw bad_input(format_text("{} is too long for a driver", quote(as_text(text))), "shorten it to 255 bytes");
    bytes.push_back(low_byte(text.size()));
    append(bytes, text);
}

} // namespace

Error too_many(std::string_view what, int most) {
    return bad_input(format_text("a driver can have at most {} {}", most, what),
                     "use fewer, or run the panel from a PC");
}

int CTable::add(std::string row) {
    rows_.push_back(std::move(row));
    return size() - 1;
}

int CTable::share(const std::string& row) {
    const auto found = std::find(rows_.begin(), rows_.end(), row);
    if (found != rows_.end())
        return static_cast<int>(found - rows_.begin());
    if (size() > 255)
        throw too_many("different " + name_, 255);
    return add(row);
}

std::string CTable::text() const {
    return format_text("static const {} {}[] IN_FLASH = {{\n{}}};\n", type_, name_,
                       wrapped(rows_.empty() ? Words{filler_} : rows_));
}

std::string c_struct(const std::vector<std::int64_t>& members) {
    Words items;
    for (const std::int64_t member : members)
        items.push_back(member > INT32_MAX ? format_text("{:#x}", member) : std::to_string(member));
    return "{" + join(items, ", ") + "}";
}

TextAt Texts::add_bytes(const Bytes& bytes) {
    constexpr std::size_t largest_array_on_an_avr = 32767;
    if (bytes.empty())
        return {};
    const auto [entry, is_new] = known_.emplace(bytes, static_cast<TextAt>(size_));
    if (!is_new)
        return entry->second;
    Words items;
    for (const std::uint8_t byte : bytes)
        items.push_back(c_byte(byte));
    // The first byte is usually a length, so it is written as a number. The comment before it gives its position.
    items.front() = format_text("/* {} */ {}", size_, bytes.front());
    lines_.push_back(wrapped(items));
    size_ += bytes.size();
    if (size_ > largest_array_on_an_avr)
        throw too_many("bytes of texts and shapes", largest_array_on_an_avr);
    return entry->second;
}

TextAt Texts::add_text(ByteView text) {
    Bytes bytes;
    append_with_length(bytes, text);
    return add_bytes(bytes);
}

TextAt Texts::add_words(const std::vector<std::pair<std::string, int>>& meanings) {
    Bytes bytes;
    for (const auto& [word, meaning] : meanings) {
        append_with_length(bytes, as_bytes(lower_case(word)));
        bytes.push_back(low_byte(meaning));
    }
    bytes.push_back(0);
    return add_bytes(bytes);
}

std::string Texts::text() const {
    return "static const uint8_t texts[] IN_FLASH = {\n" + join(lines_, "") + "};\n";
}

std::string c_switch(std::string_view name, bool is_on) {
    return format_text("#define USES_{} {}\n", name, is_on ? 1 : 0);
}

} // namespace idisp::driver
