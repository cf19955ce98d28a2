#include "idisp/text/font.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp {
namespace {

constexpr std::size_t font_bytes = sizeof(Font::Glyphs);

/// C source with its comments and preprocessor lines taken out.
std::string code_only(std::string_view source) {
    std::string code;
    while (!source.empty()) {
        const bool block = source.starts_with("/*");
        if (block || source.starts_with("//") || source.starts_with('#')) {
            const std::size_t end = block ? source.find("*/", 2) : source.find_first_of("\r\n");
            source.remove_prefix(end == std::string_view::npos ? source.size() : end + (block ? 2 : 0));
        } else {
            code += source.front();
            source.remove_prefix(1);
        }
    }
    return code;
}

/// The byte values in the initialiser that `statement` holds.
Bytes initialiser_bytes(std::string statement) {
    statement.erase(0, statement.find('{', statement.rfind('=')));
    std::replace_if(
        statement.begin(), statement.end(), [](char c) { return c == '{' || c == '}'; }, ',');
    Bytes bytes;
    for (const std::string& item : split(statement, ',')) {
        if (trim(item).empty())
            continue;
        const std::int64_t value = to_integer(trim(item)).value_or(-1);
        if (value < 0 || value > 255)
            return {};
        bytes.push_back(low_byte(value));
    }
    return bytes;
}

Font from_table(ByteView table) {
    Font::Glyphs glyphs{};
    for (std::size_t i = 0; i < table.size(); ++i)
        glyphs.at(i / Font::cell.width).at(i % Font::cell.width) = table[i];
    return Font(glyphs);
}

} // namespace

Font Font::parse(ByteView file) {
    if (file.size() == font_bytes)
        return from_table(file);
    std::size_t longest = 0;
    for (const std::string& statement : split(code_only(decode_text_file(file)), ';')) {
        const Bytes table = initialiser_bytes(statement);
        if (table.size() == font_bytes || table.size() == font_bytes - cell.width) // old copies lack the last glyph
            return from_table(table);
        longest = std::max(longest, table.size());
    }
    throw bad_input(format_text("not a font: it has {}",
                                longest > 0 ? "an array of " + counted(longest, "byte") : counted(file.size(), "byte")),
                    "give 1280 raw bytes, five for each glyph, or a C header with an array of them");
}

} // namespace idisp
