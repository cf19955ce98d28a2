#include "idisp/text/line_breaks.hpp"

#include "idisp/base/error.hpp"
#include "idisp/os/shared_library.hpp"

#include <linebreak.h>
#include <thai/thwbrk.h>
#include <utf8proc.h>

#include <algorithm>
#include <memory>

namespace idisp::text {
namespace {

struct Unibreak {
    os::SharedLibrary library{"libunibreak", IDISP_UNIBREAK_ABI, "breaking a text into lines"};
    IDISP_FUNCTION_OF(library, init_linebreak);
    IDISP_FUNCTION_OF(library, set_linebreaks_utf32);

    Unibreak() { init_linebreak(); }
};

struct Thai {
    os::SharedLibrary library{"libthai", "0", "breaking Thai into words"};
    IDISP_FUNCTION_OF(library, th_brk_delete);
    IDISP_FUNCTION_OF(library, th_brk_new);
    IDISP_FUNCTION_OF(library, th_brk_wc_find_breaks);
    std::unique_ptr<ThBrk, decltype(th_brk_delete)> dictionary{th_brk_new(nullptr), th_brk_delete};
};

/// Null if the library or its dictionary is not installed.
std::unique_ptr<const Thai> load_thai() {
    try {
        auto thai = std::make_unique<const Thai>();
        return thai->dictionary ? std::move(thai) : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

bool is_thai(char32_t character) {
    return character >= U'\u0E01' && character <= U'\u0E5B';
}

void add_thai_word_starts(std::u32string_view text, std::vector<bool>& starts) {
    if (std::none_of(text.begin(), text.end(), is_thai))
        return;
    static const std::unique_ptr<const Thai> thai = load_thai();
    if (!thai)
        return;
    const std::wstring wide(text.begin(), text.end());
    std::vector<int> positions(text.size());
    const int found =
        thai->th_brk_wc_find_breaks(thai->dictionary.get(), wide.c_str(), positions.data(), positions.size());
    positions.resize(static_cast<std::size_t>(std::max(found, 0)));
    for (const int position : positions) {
        const auto at = static_cast<std::size_t>(position);
        if (at > 0 && at < text.size() && is_thai(text[at - 1]) && is_thai(text[at]))
            starts[at] = true;
    }
}

/// A character that breaks in the same way, and that every version of libunibreak treats as we want. Version 1.1 does
/// not know the newer emoji, aborts at a flag, and lets a line start with a small kana or with "ー".
utf32_t stand_in_for(char32_t character) {
    constexpr std::u32string_view small_kana = U"ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶーｧｨｩｪｫｬｭｮｯｰ";
    const bool is_small_ainu_kana = character >= U'\u31F0' && character <= U'\u31FF';
    if (is_small_ainu_kana || small_kana.find(character) != std::u32string_view::npos)
        return U'々';
    const bool is_emoji = character >= U'\U0001F000' && character <= U'\U0001FAFF';
    return is_emoji ? U'一' : character;
}

} // namespace

std::vector<bool> letter_starts(std::u32string_view text) {
    std::vector<bool> starts(text.size(), true);
    utf8proc_int32_t state = 0;
    for (std::size_t at = 1; at < text.size(); ++at)
        starts[at] = utf8proc_grapheme_break_stateful(static_cast<utf8proc_int32_t>(text[at - 1]),
                                                      static_cast<utf8proc_int32_t>(text[at]), &state);
    return starts;
}

std::vector<bool> line_starts(std::u32string_view paragraph) {
    static const Unibreak unibreak;
    std::vector<utf32_t> characters(paragraph.size());
    std::transform(paragraph.begin(), paragraph.end(), characters.begin(), stand_in_for);
    std::vector<char> after(paragraph.size());
    if (!paragraph.empty())
        unibreak.set_linebreaks_utf32(characters.data(), characters.size(), nullptr, after.data());

    const std::vector<bool> letters = letter_starts(paragraph);
    std::vector<bool> starts(paragraph.size());
    for (std::size_t at = 1; at < paragraph.size(); ++at)
        starts[at] = letters[at] && after[at - 1] == LINEBREAK_ALLOWBREAK;
    add_thai_word_starts(paragraph, starts);
    return starts;
}

} // namespace idisp::text
