#include "idisp/driver/common_tables.hpp"

#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/driver/engine.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace idisp::driver {
namespace {

constexpr int most_names = 250;

struct Decimal {
    std::int64_t digits = 0;
    int decimals = 0;
};

/// The number, rounded to nine digits. No value if it is too large or too small for that.
std::optional<Decimal> to_nine_digits(double number) {
    constexpr double limit = 1e9;
    constexpr int most_decimals = 18;
    if (std::abs(number) >= limit)
        return std::nullopt;
    Decimal result;
    while (result.decimals < most_decimals && std::abs(number) * std::pow(10, result.decimals + 1) < limit)
        ++result.decimals;
    result.digits = std::llround(number * std::pow(10, result.decimals));
    for (; result.decimals > 0 && result.digits % 10 == 0; --result.decimals)
        result.digits /= 10;
    const bool is_too_small = result.digits == 0 && number != 0;
    if (is_too_small)
        return std::nullopt;
    return result;
}

} // namespace

int decimals_for(const std::vector<double>& numbers, double largest, double most_digits) {
    int decimals = 0;
    const auto is_whole = [&](double number) {
        const double digits = number * std::pow(10, decimals);
        return std::abs(digits - std::round(digits)) <= 1e-9 * std::abs(digits);
    };
    const auto has_room_for_more = [&] { return decimals < 9 && largest * std::pow(10, decimals + 1) <= most_digits; };
    while (has_room_for_more() && !std::all_of(numbers.begin(), numbers.end(), is_whole))
        ++decimals;
    return decimals;
}

CommonTables::CommonTables(const Options& options, Encoder encode)
    : prefix_(prefix_for(options)), text_room_(options.text_room), encode_(std::move(encode)) {
    // Row 0 of each table changes nothing.
    formats_.add(c_struct({0, 0, 0, 0, 0, ' ', 0, 0}));
    scales_.add(c_struct({1, 0, 0, 0}));
    add_limits({}, "");
    std::vector<std::pair<std::string, int>> words;
    for (const char* word : {"unavailable", "unknown", "null", "nan", "-nan", "inf", "-inf", "ovf"})
        words.emplace_back(word, 1);
    no_value_words_ = texts.add_words(words);
}

int CommonTables::add_name(const std::string& name, const std::string& meaning) {
    for (std::size_t number = 0; number < names_.size(); ++number) {
        Constant& known = names_[number];
        if (known.name != name)
            continue;
        if (!contains(known.meaning, meaning))
            known.meaning += " Also: " + meaning;
        return static_cast<int>(number);
    }
    if (count_of(names_) == most_names)
        throw too_many("names", most_names);
    const bool is_an_id = to_integer(name).has_value();
    const std::string identifier = constants_.add(is_an_id ? prefix_ + "_id" : prefix_, name);
    names_.push_back({name, identifier, meaning});
    return count_of(names_) - 1;
}

void CommonTables::add_screen(const std::string& name, int number) {
    if (!c_identifier_part(name).empty())
        screens_.push_back(format_text("    {} = {}", constants_.add(prefix_ + "_screen", name), number));
}

TextAt CommonTables::add_states(const Words& states, std::vector<std::pair<std::string, int>> further) {
    if (count_of(states) > most_names)
        throw too_many("states for one name", most_names);
    std::vector<std::pair<std::string, int>> meanings;
    has_other_states_ = has_other_states_ || panel::find_state(states, panel::any_other_state);
    Words spellings = states;
    spellings.insert(spellings.end(), {"true", "false", "1", "0"});
    for (const std::string& spelling : spellings)
        if (const std::optional<std::size_t> state = panel::find_state(states, spelling))
            meanings.emplace_back(spelling, static_cast<int>(*state) + 1);
    meanings.insert(meanings.end(), further.begin(), further.end());
    return texts.add_words(meanings);
}

TextAt CommonTables::add_wrapper(const std::string& text) {
    Words pieces = split(replaced(text, panel::value_mark, "\r"), '\r');
    for (std::string& piece : pieces)
        piece = as_text(encode_(piece));
    return texts.add_text(as_bytes(join(pieces, "\r")));
}

void CommonTables::add_map(int name, const panel::WordMap& map) {
    if (map.from.empty() || !mapped_names_.insert(name).second)
        return;
    maps_.add(c_struct({number_of(add_states(map.from)), map_results_.size(), name}));
    for (const std::string& result : map.to) {
        map_results_.add(std::to_string(number_of(texts.add_text(as_bytes(result)))));
        longest_map_result_ = std::max(longest_map_result_, result.size());
    }
}

int CommonTables::add_format(const std::optional<std::string>& format, const std::string& unit) {
    const panel::NumberFormat::Parts parts =
        format ? panel::NumberFormat(*format).parts() : panel::NumberFormat::Parts();
    const std::string own_unit(trim(unit.empty() ? parts.after : unit));
    has_padding_ = has_padding_ || parts.width > 0 || (parts.kind == 'd' && parts.precision > 1);
    TextAt units{};
    if (!own_unit.empty())
        units = texts.add_words({{own_unit, 1}});
    else if (!parts.takes_any_unit())
        units = texts.add_words({{" ", 1}}); // units are trimmed, so none matches this
    const TextAt before = texts.add_text(encode_(parts.before));
    const TextAt after = texts.add_text(encode_(parts.after));
    return formats_.share(c_struct({number_of(before), number_of(after), number_of(units), parts.kind, parts.sign,
                                    parts.padding, static_cast<int>(parts.width), static_cast<int>(parts.precision)}));
}

int CommonTables::add_scale(panel::Scale scale, const std::string& name) {
    const std::optional<Decimal> factor = to_nine_digits(scale.factor);
    const std::optional<Decimal> offset = to_nine_digits(scale.offset);
    if (!factor || !offset)
        throw bad_input(
            format_text("the factor or the offset of {} is beyond what a driver can work with", quote(name)),
            "keep them between 1e-9 and 1e9, or scale the value in your program");
    return scales_.share(c_struct({factor->digits, offset->digits, factor->decimals, offset->decimals}));
}

/// It has the fewest decimals that give both limits exactly, or else as many as the engine can compare.
int CommonTables::add_limits(const panel::Limits& limits, const std::string& name) {
    const double lowest = limits.lowest.value_or(0);
    const double highest = limits.highest.value_or(0);
    const double largest = std::max(std::abs(lowest), std::abs(highest));
    if (largest >= largest_fixed)
        throw bad_input(format_text("the limits of {} have more digits than a driver can compare", quote(name)),
                        R"(keep "min" and "max" below 1e9)");
    const int decimals = decimals_for({lowest, highest}, largest, largest_fixed - 1);
    const double unit = std::pow(10, decimals);
    return limits_.share(c_struct({limits.lowest ? std::llround(lowest * unit) : -INT32_MAX,
                                   limits.highest ? std::llround(highest * unit) : INT32_MAX, decimals}));
}

int CommonTables::add_stepper(int name_number, const panel::Step& step, const std::string& name) {
    return steppers_.share(c_struct(
        {name_number, add_scale({.offset = step.by}, name), add_limits(step.limits, name), step.by > 0 ? 1 : 0}));
}

int CommonTables::add_memory(int bytes) {
    constexpr int most_bytes = 30000; // so that the size fits in an int of 16 bits
    if (memory_size_ + bytes > most_bytes)
        throw too_many("bytes of values", most_bytes);
    return std::exchange(memory_size_, memory_size_ + bytes);
}

int CommonTables::add_mean(Duration every) {
    return every > 0s ? mean_count_++ : 0;
}

std::int64_t CommonTables::milliseconds_of(Duration time, const std::string& name) {
    const std::int64_t milliseconds = std::chrono::duration_cast<std::chrono::milliseconds>(time).count();
    if (milliseconds > UINT32_MAX)
        throw bad_input(format_text("{} has a time of more than the 49 days that a driver can count", quote(name)),
                        R"(lower its "stale" or "every")");
    return milliseconds;
}

std::int64_t CommonTables::add_stale_time(Duration stale, const std::string& name) {
    has_stale_ = has_stale_ || stale > 0s;
    return milliseconds_of(stale, name);
}

void CommonTables::pass_over(const panel::Feed& feed) {
    if (!feed.device.availability.empty())
        passed_over_.insert("availability");
    if (!feed.device.asks.empty())
        passed_over_.insert("ask");
    for (const panel::FeedSource& source : feed.sources) {
        passed_over_.insert(feed.sample() ? "clock" : "source");
        if (!source.field.empty())
            passed_over_.insert("field");
        if (!source.where.empty())
            passed_over_.insert("where");
    }
}

void CommonTables::pass_over(const panel::Publish& publish) {
    if (!publish.topic.empty())
        passed_over_.insert("publish");
}

void CommonTables::take_texts(const std::u32string& characters) {
    letters_ = texts.add_bytes(letter_table({characters.begin(), characters.end()}, encode_));
}

void CommonTables::take_latin_1() {
    has_latin_1_ = true;
}

void CommonTables::take_unicode() {
    has_unicode_ = true;
}

std::string CommonTables::names_text(int place_count) const {
    if (names_.empty())
        throw bad_input("there is nothing for a driver to set or to report", "add a live object or a button");
    std::string text = "typedef enum {\n";
    for (const Constant& constant : names_) {
        const bool is_last = &constant == &names_.back();
        text += format_text("    {}{} /* {} */\n", constant.identifier, is_last ? "" : ",", constant.meaning);
    }
    text += format_text("}} {}_name_t;\n\n", prefix_);
    if (!screens_.empty())
        text += format_text("enum {{\n{}\n}};\n\n", join(screens_, ",\n"));
    text += format_text("typedef uint{}_t {}_age_t; /* It is small if nothing is timed. */\n",
                        has_stale_ || mean_count_ > 0 ? 32 : 8, prefix_);
    return text + format_text("#define {0}_mean_count {2}\n"
                              "enum {{ {0}_place_count = {1}, {0}_memory_size = {3}, {0}_text_room = {4} }};\n",
                              prefix_, place_count, mean_count_, std::max(1, memory_size_), text_room_);
}

std::string CommonTables::tables_text() const {
    const bool has_scales = scales_.size() > 1;
    const bool is_wide = has_64_bits_ || has_scales;
    std::string text = "#include \"common_rows.h\"\n\n/* The optimiser drops what this display has no use for. */\n";
    text += c_switch("TEXTS", letters_ || has_unicode_ || has_latin_1_) + c_switch("LATIN_1", has_latin_1_) +
            c_switch("FORMATS", formats_.size() > 1) + c_switch("SCALES", has_scales) +
            c_switch("PADDING", has_padding_);
    text += c_switch("MEANS", mean_count_ > 0) + c_switch("STALE", has_stale_) + c_switch("UNICODE", has_unicode_);
    text += c_switch("LINES", has_lines_);
    text += c_switch("MAPS", maps_.size() > 0) + c_switch("OTHERS", has_other_states_);
    text += c_switch("LIMITS", limits_.size() > 1) + c_switch("STEPPERS", steppers_.size() > 0);
    text += format_text("\ntypedef uint{}_t digit_string;\n", is_wide ? 64 : 32);
    text += format_text("enum {{ map_count = {}, longest_map_result = {} }};\n", maps_.size(), longest_map_result_);
    text += format_text("enum {{ most_decimals = {}, no_value_words = {}, letters = {} }};\n\n", is_wide ? 18 : 9,
                        number_of(no_value_words_), number_of(letters_.value_or(TextAt())));
    return text + texts.text() + formats_.text() + scales_.text() + maps_.text() + map_results_.text() +
           limits_.text() + steppers_.text();
}

Words CommonTables::notes() const {
    Words keys;
    for (const std::string& key : passed_over_)
        keys.push_back(quote(key));
    if (keys.empty())
        return {};
    return {format_text("a driver has no broker, so it passes over {}; set values and take events by their names",
                        join(keys, ", "))};
}

} // namespace idisp::driver
