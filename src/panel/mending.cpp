#include "idisp/panel/fitting.hpp"

#include "idisp/base/unicode.hpp"

namespace idisp::panel {
namespace {

/// No display takes this many characters in one text.
constexpr std::size_t most_characters = 130;
constexpr std::string_view cut_mark = "...";

} // namespace

std::string mended_text(const Value& value, const Targets& targets) {
    if (!targets.takes_any_text(value.target))
        return value.text;
    const auto is_shown = [&](const std::string& text) {
        return succeeds([&] { return targets.prepare({value.target, text}, ignore_warning); });
    };

    std::u32string characters = to_code_points(compose(value.text)).substr(0, most_characters);
    for (std::size_t at = characters.find(U"\r\n"); at != std::u32string::npos; at = characters.find(U"\r\n", at))
        characters.erase(at, 1);
    for (char32_t& character : characters) {
        const bool is_plain = character >= ' ' && character <= '~';
        if (character == replacement_character || (!is_plain && !is_shown(to_utf8(character))))
            character = '?';
    }

    std::string text = to_utf8(characters);
    while (!characters.empty() && !is_shown(text)) {
        characters.pop_back();
        text = to_utf8(characters).append(cut_mark);
    }
    return text;
}

} // namespace idisp::panel
