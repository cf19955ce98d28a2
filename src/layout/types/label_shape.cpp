#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/types/live_label.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/protocols/intelligent/stream.hpp"

namespace idisp::layout {
namespace {

Bytes shown_characters(const LiveText& live) {
    const std::string plain = with_look_alikes(live.text);
    Bytes characters = to_live_cp437(plain);
    if (plain != compose(live.text))
        live.warn("look-alikes", format_text("the display lacks some characters, so {} is shown as {}",
                                             quote(live.text), quote(plain)));
    return characters;
}

int longest_line(ByteView characters) {
    int longest = 0;
    for (const std::string& line : split(as_text(characters), '\n'))
        longest = std::max(longest, count_of(line));
    return longest;
}

} // namespace

bool LabelShape::rewrites_texts() const {
    return !formats.empty() || !placeholders.empty() || !looks.further.empty();
}

std::string LabelShape::words_for(const LiveText& live) const {
    static_cast<void>(looks.for_text(live)); // throws if the text has to be a state, and is none
    panel::Wording wording{.state_names = looks.state_names()};
    for (int state = 1; state <= count_of(wording.state_names); ++state)
        wording.state_texts.push_back(looks.at(state).text);
    if (!placeholders.empty())
        wording.placeholder = for_row(placeholders, live.row);
    if (!formats.empty())
        wording.format = for_row(formats, live.row);
    return wording.words_for(live.text);
}

Bytes LabelShape::characters_for(const LiveText& given) const {
    const std::string words = words_for(given);
    LiveText live = given;
    live.text = words;
    const Bytes characters = shown_characters(live);
    if (live.row && contains(live.text, "\n"))
        throw bad_input(format_text("{} is one row, and the text has several lines", quote(live.name)),
                        "send each line to its own row");
    if (chars && overflow == Overflow::spill && longest_line(characters) > *chars)
        live.warn("long " + live.name,
                  format_text(R"({} is longer than the {} of {}; raise "chars", or set "overflow": "cut")",
                              quote(live.text), counted(static_cast<std::size_t>(*chars), "character"),
                              quote(live.name)));
    if (overflow == Overflow::spill) // refused as it was given, before padding blurs the cause
        intelligent::encode_text(live.id, characters);
    const std::size_t frame = intelligent::encode_text(live.id, {}).size();
    return padded(characters, static_cast<int>(intelligent::max_text_message - frame) - live.row.value_or(0));
}

Bytes LabelShape::padded(ByteView text, int room) const {
    const int width = std::min(LabelShape::padded_width(), room);
    const bool cuts = chars && overflow == Overflow::cut;
    Words lines = split(as_text(text), '\n');
    for (std::string& line : lines) {
        if (count_of(line) >= width && !cuts)
            continue;
        const int in_front = offset_for(align.value_or(Align::start), width - count_of(line));
        line.insert(0, static_cast<std::size_t>(in_front), ' ');
        line.resize(static_cast<std::size_t>(width), ' ');
    }
    return to_bytes(join(lines, "\n"));
}

std::string LabelShape::reading(const LabelView& view, std::optional<int> row) const {
    if (view.characters.empty() && !placeholders.empty())
        return for_row(placeholders, row);
    Words lines = split(view.characters, '\n');
    if (row)
        lines = {*row < count_of(lines) ? lines[static_cast<std::size_t>(*row)] : ""};
    for (std::string& line : lines)
        line = from_cp437(as_bytes(trim(line)));
    while (!lines.empty() && lines.back().empty())
        lines.pop_back();
    return join(lines, "\n");
}

/// The text may be the one that was sent, or what the label makes of it.
bool LabelShape::shows(const LabelView& view, const LiveText& live) const {
    const auto reads = [&](const std::string& words) {
        LiveText plain = live;
        plain.text = words;
        const Bytes whole = LabelShape().characters_for(plain); // never cut: it has to be readable whole
        return reading(view, live.row) ==
               LabelShape().reading({.characters = std::string(as_text(whole))}, std::nullopt);
    };
    if (const auto state = looks.find_state(live.text))
        return reads(looks.at(*state).text) && (live.row || view.look == *state);
    return reads(std::string(live.text)) || (looks.state_names().empty() && reads(words_for(live)));
}

Recipe LabelShape::recipe() const {
    const bool has_only_states = !looks.further.empty() && !looks.further.back().from;
    return {.kind = has_only_states ? Recipe::Kind::looks : Recipe::Kind::label,
            .characters = {LabelShape::padded_width(), 1},
            .align = align.value_or(Align::start),
            .cuts = chars && overflow == Overflow::cut,
            .has_placeholder = !placeholders.empty(),
            .clearing_is_harmless = chars && !placeholders.empty(),
            .formats = formats};
}

std::vector<HeaderConstant> LabelShape::constants() const {
    std::vector<HeaderConstant> all;
    if (chars)
        all.push_back({.prefix = "CHARS", .value = *chars});
    if (align)
        all.push_back({.prefix = "ALIGN", .value = number_of(*align)});
    return all;
}

} // namespace idisp::layout
