#include "idisp/base/charset.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace idisp {
namespace {

class Converter {
public:
    Converter(const std::string& from, const std::string& to) : handle_(iconv_open(to.c_str(), from.c_str())) {
        if (reinterpret_cast<std::intptr_t>(handle_) == -1)
            throw bad_input(format_text("unknown text encoding {}", quote(from == "UTF-8" ? to : from)),
                            "give a code page number such as 437 or 1251, or a name from `iconv -l`");
    }
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() { iconv_close(handle_); }

    /// Converts up to the first thing that cannot be converted, and leaves the rest in `input`. True if that is not
    /// merely a character whose end is missing.
    bool convert(std::string_view& input, std::string& output) {
        std::array<char, 1024> buffer{};
        char* in = const_cast<char*>(input.data()); // iconv only reads it
        std::size_t in_left = input.size();
        int failure = in_left > 0 ? E2BIG : 0;
        while (failure == E2BIG) {
            char* out = buffer.data();
            std::size_t out_left = buffer.size();
            failure = iconv(handle_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) ? errno : 0;
            if (failure != E2BIG) // some code pages hold a letter back in case an accent follows
                iconv(handle_, nullptr, nullptr, &out, &out_left);
            output.append(buffer.data(), out);
        }
        input.remove_prefix(input.size() - in_left);
        return failure == EILSEQ;
    }

private:
    iconv_t handle_;
};

Error missing_character(char32_t character, std::string_view encoding) {
    return bad_input(format_text("{} is not in {}", describe_character(character), encoding),
                     "replace it with a character that the display has");
}

/// The character for each byte. LF and CR move the cursor, so their pictures cannot be had.
const std::u32string& cp437_table() {
    static const std::u32string table = [] {
        Bytes upper;
        for (int byte = 0x20; byte <= 0xFF; ++byte)
            upper.push_back(low_byte(byte));
        std::u32string characters = std::u32string(1, 0) + U"☺☻♥♦♣♠•◘○\n♂♀\r♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
        characters += to_code_points(Charset("CP437").decode(upper));
        characters[0x7F] = U'⌂';
        return characters;
    }();
    return table;
}

/// Letters that share a glyph with one in the table.
char32_t same_glyph(char32_t character) {
    if (character == U'\u03BC') // Greek mu
        return U'\u00B5';
    return character == U'β' ? U'ß' : character;
}

/// What word processors and locales write in place of ASCII. No value for other characters.
std::optional<std::u32string_view> plain_twin(char32_t character) {
    constexpr auto twins = std::to_array<std::pair<std::u32string_view, std::u32string_view>>({
        {U"‘’‚‛′´ʼ", U"'"},
        {U"“”„‟″", U"\""},
        {U"‐‑‒–—―−", U"-"},
        {U"…", U"..."},
        {U"‹", U"<"},
        {U"›", U">"},
        {U"×", U"x"},
        {U"℃", U"°C"},
        {U"℉", U"°F"},
        {U"\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000", U" "},
        {U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\uFE0E\uFE0F\uFEFF", U""},
    });
    for (const auto& [fancy, plain] : twins)
        if (fancy.find(character) != std::u32string_view::npos)
            return plain;
    return std::nullopt;
}

std::size_t cp437_code(char32_t character) {
    return character < 0x80 ? character : cp437_table().find(same_glyph(character));
}

bool is_shown(char32_t character) {
    return cp437_code(character) != std::u32string::npos || plain_twin(character);
}

bool is_raised(char32_t character) {
    return std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻").find(character) != std::u32string_view::npos;
}

/// What Unicode has no plainer form for. It does not count a stroke as an accent.
std::optional<std::u32string_view> spelt_out(char32_t character) {
    constexpr auto spellings = std::to_array<std::pair<std::u32string_view, std::u32string_view>>({
        {U"Ł", U"L"},   {U"ł", U"l"},   {U"Ø⌀", U"O"},  {U"ø", U"o"},     {U"ĐÐ", U"D"},    {U"đð", U"d"},
        {U"Ħ", U"H"},   {U"ħ", U"h"},   {U"ı", U"i"},   {U"Œ", U"OE"},    {U"œ", U"oe"},    {U"Þ", U"Th"},
        {U"þ", U"th"},  {U"ẞ", U"SS"},  {U"€", U"EUR"}, {U"₹", U"INR"},   {U"₽", U"RUB"}, {U"₴", U"UAH"},
        {U"₺", U"TRY"}, {U"₩", U"KRW"}, {U"₪", U"ILS"}, {U"₿", U"BTC"}, {U"‰", U"o/oo"},  {U"©", U"(C)"},
        {U"®", U"(R)"}, {U"˚", U"°"},   {U"⁄∕", U"/"},  {U"⋅", U"·"},     {U"∗", U"*"},     {U"∼", U"~"},
        {U"≠", U"!="},  {U"Δ∆", U"d"},  {U"✓✔", U"√"},  {U"✕✖✗✘", U"x"},  {U"●", U"•"},     {U"⬆", U"↑"},
        {U"⬇", U"↓"},   {U"➡", U"→"},   {U"⬅", U"←"},   {U"▶", U"►"},     {U"◀", U"◄"},
    });
    for (const auto& [characters, spelling] : spellings)
        if (characters.find(character) != std::u32string_view::npos)
            return spelling;
    return std::nullopt;
}

/// The character itself if it has none.
std::u32string look_alike(char32_t character) {
    if (const auto spelling = spelt_out(character))
        return std::u32string(*spelling);
    std::u32string replacement;
    for (const char32_t part : to_code_points(in_plain_forms(to_utf8(character)))) {
        if (is_shown(part))
            replacement += part;
        else if (const auto spelling = spelt_out(part))
            replacement += *spelling;
        else
            return {character};
    }
    return replacement;
}

/// The blocks that emoji come from, and the invisible characters that join and vary them.
bool belongs_to_emoji(char32_t character) {
    constexpr auto blocks = std::to_array<std::pair<char32_t, char32_t>>({
        {0x200D, 0x200D},   // the joiner
        {0x20E3, 0x20E3},   // the keycap
        {0x2190, 0x21FF},   // arrows
        {0x2300, 0x23FF},   // clocks and the keys of a player
        {0x25A0, 0x27BF},   // shapes, symbols and dingbats
        {0x2934, 0x2935},   // curved arrows
        {0x2B00, 0x2BFF},   // stars and squares
        {0xFE00, 0xFE0F},   // variation selectors
        {0x1F000, 0x1FAFF}, // pictures and flags
        {0xE0020, 0xE007F}, // the tags of flags
    });
    const auto has_it = [&](const auto& block) { return character >= block.first && character <= block.second; };
    return std::any_of(blocks.begin(), blocks.end(), has_it);
}

} // namespace

Charset Charset::code_page(std::string_view name) {
    const bool number = name.find_first_not_of("0123456789") == std::string_view::npos;
    const std::string spelt =
        upper_case(name) == "EUC_KR" ? "EUC-KR" : upper_case(name); // as a maker's manual spells it
    if (spelt == "UTF-16BE")
        return Charset(spelt);
    Charset charset((number ? "CP" : "") + spelt);
    if (contains(name, "/") || charset.encode("A") != Bytes{'A'})
        throw bad_input(format_text("{} is not a code page", quote(name)), "give one such as 437, 1251 or GBK");
    return charset;
}

Bytes Charset::encode(std::string_view text) const {
    return encode_exactly(compose(text));
}

Bytes Charset::encode_exactly(std::string_view text) const {
    std::string_view rest = text;
    std::string encoded;
    Converter("UTF-8", name_).convert(rest, encoded);
    if (!rest.empty())
        throw missing_character(to_code_points(rest.substr(0, 4)).front(), name_);
    return to_bytes(encoded);
}

std::string Charset::decode(ByteView bytes) const {
    Bytes rest = to_bytes(bytes);
    const std::string text = take_decoded(rest);
    return rest.empty() ? text : text + to_utf8(replacement_character);
}

std::string Charset::take_decoded(Bytes& bytes) const {
    const std::size_t unit = is_wide() ? 2 : 1;
    Converter converter(name_, "UTF-8");
    std::string_view rest = as_text(bytes);
    std::string text;
    while (converter.convert(rest, text)) {
        text += to_utf8(replacement_character);
        rest.remove_prefix(unit);
    }
    bytes = to_bytes(rest);
    return text;
}

std::optional<Charset> utf16_marked_in(ByteView start) {
    if (as_text(start).starts_with("\xFF\xFE"))
        return Charset("UTF-16LE");
    return as_text(start).starts_with("\xFE\xFF") ? std::optional(Charset("UTF-16BE")) : std::nullopt;
}

std::string decode_text_file(ByteView file) {
    const std::optional<Charset> utf16 = utf16_marked_in(file);
    std::string text = utf16 ? utf16->decode(file) : std::string(as_text(file));
    if (text.starts_with(byte_order_mark))
        text.erase(0, byte_order_mark.size());
    while (text.ends_with('\x1A') || text.ends_with('\0')) // DOS end-of-file marks and padding
        text.pop_back();
    return text;
}

Bytes file_with_text(ByteView file, std::string_view text) {
    const Charset charset = utf16_marked_in(file).value_or(Charset("UTF-8"));
    std::string whole = charset.decode(file);
    if (charset.encode_exactly(whole) != to_bytes(file))
        throw bad_input("the file cannot be written again in its encoding without a loss", "save it as UTF-8");
    const std::string old_text = decode_text_file(file);
    return charset.encode_exactly(whole.replace(whole.find(old_text), old_text.size(), text));
}

Bytes to_cp437(std::string_view text) {
    Bytes bytes;
    for (const char32_t character : to_code_points(compose(text))) {
        if (character == 0)
            throw bad_input("the text has a NUL in it, at which the display would stop", "remove it");
        if (const std::size_t code = cp437_code(character); code != std::u32string::npos)
            bytes.push_back(low_byte(code));
        else if (const auto twin = plain_twin(character))
            append(bytes, to_cp437(to_utf8(*twin)));
        else
            throw missing_character(character, "code page 437");
    }
    return bytes;
}

std::string with_look_alikes(std::string_view text) {
    const std::u32string characters = to_code_points(compose(text));
    std::u32string result;
    for (std::size_t at = 0; at < characters.size(); ++at) {
        const char32_t character = characters[at];
        const bool follows_digit = at > 0 && characters[at - 1] >= '0' && characters[at - 1] <= '9';
        const bool follows_power = at > 0 && is_raised(characters[at - 1]) && !is_shown(characters[at - 1]);
        if (is_shown(character) && !(follows_power && is_raised(character))) {
            result += character;
            continue;
        }
        const std::u32string replacement = look_alike(character);
        // Without a mark between them, 10³ would read 103, and 1¾ would read 13/4.
        if (follows_digit && is_raised(character))
            result += U'^';
        else if (follows_digit && replacement.find_first_of(U"0123456789") == 0)
            result += U' ';
        result += replacement;
    }
    return to_utf8(result);
}

std::string without_emoji(std::string_view text) {
    std::u32string kept;
    bool follows_emoji = false;
    for (const char32_t character : to_code_points(text)) {
        const bool is_lacking = belongs_to_emoji(character) && !is_shown(character);
        if (is_lacking && look_alike(character) == std::u32string{character}) {
            follows_emoji = true;
            continue;
        }
        const bool is_spare_space = follows_emoji && character == ' ' && (kept.empty() || kept.ends_with(' '));
        if (is_spare_space)
            continue;
        kept += character;
        follows_emoji = false;
    }
    if (follows_emoji)
        kept.erase(kept.find_last_not_of(' ') + 1);
    return to_utf8(kept);
}

Bytes to_live_cp437(std::string_view text) {
    constexpr std::uint8_t no_break_space = 0xFF;
    Bytes characters = to_cp437(text);
    std::replace(characters.begin(), characters.end(), no_break_space, std::uint8_t{' '});
    return characters;
}

std::string from_cp437(ByteView bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes)
        text += to_utf8(cp437_table()[byte]);
    return text;
}

} // namespace idisp
