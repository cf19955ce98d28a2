#include "idisp/base/unicode.hpp"

#include <algorithm>
#include <set>

namespace idisp {
namespace {

bool is_one_of(char32_t character, std::u32string_view set) {
    return set.find(character) != std::u32string_view::npos;
}

bool is_small_ascii_letter(char32_t character) {
    return character >= 'a' && character <= 'z';
}

bool is_word_character(char32_t character) {
    constexpr std::u32string_view western_punctuation = U"\u00A0«»‹›‚„‘’“”…–—•·°±€";
    if (character < 0x80)
        return is_small_ascii_letter(character) || (character >= 'A' && character <= 'Z');
    return !is_one_of(character, western_punctuation);
}

/// "Größe" and "ação" have two accented letters in a row, "þýðing" three, and "jäääär" four of one kind.
bool has_run_of_accents(std::u32string_view word) {
    std::u32string run;
    for (const char32_t character : word) {
        if (character < 0x80)
            run.clear();
        else
            run += character;
        if (run.size() >= 4 && std::set(run.end() - 4, run.end()).size() >= 3)
            return true;
    }
    const bool is_all_accents = run.size() == word.size();
    const bool may_be_western = is_one_of(word.front(), U"þÞ") || word == U"çà" || word == U"Çà" ||
                                std::set(word.begin(), word.end()).size() == 1;
    const auto is_letter = [](char32_t character) { return character >= U'À' && character != U'×'; };
    const bool has_letters = std::count_if(word.begin(), word.end(), is_letter) >= 2;
    return is_all_accents && has_letters && !may_be_western;
}

/// "Podłoga" in Windows-1250 reads "Pod³oga". A unit such as "m³h" has only one letter on each side.
bool has_sign_inside(std::u32string_view word) {
    for (std::size_t at = 1; at + 1 < word.size() && word.size() >= 5; ++at)
        if (is_one_of(word[at], U"³¹¿¼¾") && is_small_ascii_letter(word[at - 1]) && is_small_ascii_letter(word[at + 1]))
            return true;
    return false;
}

} // namespace

std::string unlikely_word(std::string_view text) {
    const std::u32string characters = to_code_points(text);
    for (auto start = characters.begin(); start != characters.end();) {
        const auto end = std::find_if_not(start, characters.end(), is_word_character);
        const std::u32string_view word(start, end);
        if (!word.empty() && (has_run_of_accents(word) || has_sign_inside(word)))
            return to_utf8(word);
        start = std::find_if(end, characters.end(), is_word_character);
    }
    return {};
}

} // namespace idisp
