#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/types/number.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"

namespace idisp::layout {
namespace {

bool has_only(std::string_view text, std::string_view allowed) {
    return text.find_first_not_of(allowed) == std::string_view::npos;
}

bool is_a_time(std::string_view text) {
    return contains(text, ":") && has_only(text, "0123456789:");
}

/// What `DigitFace::read` gives back for these words. It sees no spaces, and an O looks like a 0.
std::string as_read(std::string words) {
    std::erase(words, ' ');
    std::replace(words.begin(), words.end(), 'O', '0');
    return words;
}

} // namespace

bool NumberShape::has_room_for(std::string_view words) const {
    const auto columns = face.draw(words);
    return columns && count_of(*columns) <= blocks.count.width;
}

std::string NumberShape::words_for(const LiveText& live) const {
    static_cast<void>(looks.for_text(live)); // throws if the text has to be a state, and is none
    if (const auto state = looks.state_for(live.text))
        return looks.at(*state).text;
    return panel::means_no_value(live.text) ? placeholder : digits_for(live);
}

/// Throws for a text such as "1,500", or one in another unit. A label would show that text as it is, but a number shows
/// only digits, and those might mislead.
std::string NumberShape::digits_for(const LiveText& live) const {
    const std::string_view text = trim(live.text);
    if (is_a_time(text))
        return std::string(text);
    const Measurement number = panel::number_in({live.name, std::string(text)});
    if (!number.unit.empty() && !unit.empty() && in_plain_forms(number.unit) != in_plain_forms(trim(unit)))
        throw bad_input(format_text("{} is in {}, and {} is not", quote(live.name), quote(unit), quote(text)),
                        "send a plain number");
    const std::string plain = format_text("{}", number.value);
    if (format)
        return panel::NumberFormat(*format).applied_to(plain);
    const bool can_be_drawn_as_sent = to_decimal(text) && has_only(text, "0123456789-.");
    const std::string digits = can_be_drawn_as_sent ? std::string(text) : plain;
    return has_room_for(digits) ? digits : rounded_to_fit(number.value);
}

/// With as many decimals as there is room for. If even the whole number is too long, it is that.
std::string NumberShape::rounded_to_fit(double number) const {
    constexpr int most_decimals = 9; // no message has room for more
    std::string digits;
    for (int decimals = most_decimals; decimals >= 0; --decimals) {
        digits = panel::rounded_text(number, decimals);
        if (has_room_for(digits))
            break;
    }
    return digits;
}

Bytes NumberShape::characters_for(const LiveText& live) const {
    std::string words = words_for(live);
    if (!has_room_for(words)) {
        live.warn("long " + live.name,
                  format_text(R"({} does not fit in {}, which shows bars in its place; raise "chars")", quote(words),
                              quote(live.name)));
        const int digits = (blocks.count.width + 1) / (face.columns + 1);
        words.assign(static_cast<std::size_t>(digits), DigitFace::too_long);
    }
    DigitFace::Columns columns = face.draw(words).value_or(DigitFace::Columns());
    const int in_front = offset_for(align, blocks.count.width - count_of(columns));
    columns.insert(columns.begin(), static_cast<std::size_t>(in_front), 0);
    columns.resize(static_cast<std::size_t>(blocks.count.width));
    const auto is_filled = [&](int column, int half_row) {
        const DigitFace::Column bits = columns[static_cast<std::size_t>(column)];
        return ((bits >> half_row) & 1) != 0;
    };
    return blocks.drawing(is_filled);
}

Recipe NumberShape::recipe() const {
    return {.kind = Recipe::Kind::number,
            .characters = blocks.count,
            .align = align,
            .formats = format ? Words{*format} : Words(),
            .unit = unit,
            .glyph_of = [this](char character) {
                return face.draw({&character, 1}).value_or(DigitFace::Columns());
            }};
}

std::string NumberShape::reading(const LabelView& view, std::optional<int> /*row*/) const {
    if (view.characters.empty())
        return placeholder;
    if (!is_whole(view))
        return "?";
    std::string read = face.read(view.characters);
    const bool is_a_state = view.look > 0 && !looks.at(view.look).from;
    if (is_a_state && read == as_read(looks.at(view.look).text))
        return looks.at(view.look).text;
    return read;
}

/// The text may be the one that was sent, or what the number makes of it.
bool NumberShape::shows(const LabelView& view, const LiveText& live) const {
    const std::string read = as_read(reading(view, std::nullopt));
    if (read == as_read(std::string(live.text)))
        return true;
    const bool is_bars_or_dashes = !live.text.empty() && has_only(live.text, "#-");
    const bool names_no_state = looks.state_for(live.text) != looks.find_state(live.text);
    if (is_bars_or_dashes || names_no_state) // `words_for` would take these for a value
        return false;
    return read == as_read(words_for(live));
}

} // namespace idisp::layout
