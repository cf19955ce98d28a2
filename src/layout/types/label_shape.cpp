#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/types/live_label.hpp"
#include "idisp/panel/meaning.hpp"

namespace idisp::layout {
namespace {

/// In code page 437. It ends a text that has been cut.
constexpr char cut_mark = '\xAF'; // »
/// It fills the line of a number that does not fit, since a part of a number would be a wrong one.
constexpr char number_mark = '#';

Bytes shown_characters(const LiveText& live) {
    const std::string plain = with_look_alikes(live.text);
    Bytes characters = to_live_cp437(plain);
    if (plain != compose(live.text))
        live.warn("look-alikes", format_text("the display lacks some characters, so {} is shown as {}",
                                             quote(live.text), quote(plain)));
    return characters;
}

std::string padded(std::string line, int width, Align align) {
    const int in_front = offset_for(align, width - count_of(line));
    line.insert(0, static_cast<std::size_t>(in_front), ' ');
    line.resize(static_cast<std::size_t>(width), ' ');
    return line;
}

} // namespace

panel::Wording LabelShape::wording_for(std::optional<int> row) const {
    panel::Wording wording{.state_names = looks.state_names()};
    for (int state = 1; state <= count_of(wording.state_names); ++state)
        wording.state_texts.push_back(looks.at(state).text);
    if (!placeholders.empty())
        wording.placeholder = for_row(placeholders, row);
    if (!formats.empty())
        wording.format = for_row(formats, row);
    return wording;
}

std::string LabelShape::words_for(const LiveText& live) const {
    static_cast<void>(looks.for_text(live)); // throws if the text has to be a state, and is none
    const panel::Wording wording = wording_for(live.row);
    const bool has_state_or_no_value = looks.state_for(live.text) || panel::means_no_value(live.text);
    return has_state_or_no_value ? wording.words_for(live.text) : wording.formatted(live.text);
}

bool LabelShape::shows_only_states() const {
    return looks.has_only_states() && wording_for(std::nullopt).wrapper().empty();
}

/// A message for a row starts with a line break for each row above it. One for all rows has as many as fit.
Size LabelShape::room_for(std::optional<int> row) const {
    const int width = std::min(room.width, most_characters - row.value_or(0));
    const int most_lines = (most_characters + 1) / (width + 1);
    return {width, row ? 1 : std::min(room.height, most_lines)};
}

/// A unit may follow it, but "3 windows open" is a sentence.
bool LabelShape::is_a_number(const LiveText& live) const {
    const bool is_sentence = split(trim(live.text), ' ').size() > 2;
    return !is_sentence && !looks.find_state(live.text) && read_measurement(live.text);
}

Words LabelShape::cut_to_fit(Words lines, const LiveText& live) const {
    const Size limit = room_for(live.row);
    const auto width = static_cast<std::size_t>(limit.width);
    const bool has_more_lines = count_of(lines) > limit.height;
    lines.resize(static_cast<std::size_t>(limit.height));
    bool is_cut = false;
    for (std::string& line : lines) {
        const bool is_too_long = line.find_first_not_of(' ', width) != std::string::npos;
        const bool lacks_next_line = has_more_lines && &line == &lines.back();
        if (is_too_long && is_a_number(live))
            line.assign(width, number_mark);
        else if (is_too_long || lacks_next_line)
            line = line.substr(0, width - 1) + cut_mark;
        else
            line = line.substr(0, width); // all that this drops is spaces
        is_cut = is_cut || is_too_long || lacks_next_line;
    }
    if (is_cut && !expects_long_texts)
        live.warn("long " + live.name,
                  format_text(R"({} does not fit in {}, which has {} of {}; raise "{}")", quote(words_for(live)),
                              quote(live.name), counted(lines.size(), "line"), counted(width, "character"),
                              has_more_lines ? "lines" : "chars"));
    return lines;
}

Bytes LabelShape::characters_for(const LiveText& live) const {
    const std::string words = words_for(live);
    LiveText worded = live;
    worded.text = words;
    Bytes characters = shown_characters(worded);
    if (room.width == 0)
        return characters;
    Words lines = cut_to_fit(split(as_text(characters), '\n'), live);
    for (std::string& line : lines)
        line = padded(line, room_for(live.row).width, align.value_or(Align::start));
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
    return {.kind = shows_only_states() ? Recipe::Kind::looks : Recipe::Kind::label,
            .characters = room_for(std::nullopt),
            .align = align.value_or(Align::start),
            .has_placeholder = !placeholders.empty(),
            .formats = formats,
            .wrapper = wording_for(std::nullopt).wrapper()};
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
