#pragma once

#include "idisp/base/c_constants.hpp"
#include "idisp/driver/c_table.hpp"
#include "idisp/driver/driver.hpp"
#include "idisp/panel/publish.hpp"
#include "idisp/panel/step.hpp"

#include <set>

namespace idisp::driver {

/// The engine's LARGEST_FIXED. It clamps a number to plus or minus this before it compares it.
constexpr std::int32_t largest_fixed = 1'000'000'000;

/// The fewest decimals with which these numbers are whole, as far as `largest` then stays within `most_digits`.
int decimals_for(const std::vector<double>& numbers, double largest, double most_digits);

/// The bytes that a display has for a text. Throws if it lacks a character.
using Encoder = std::function<Bytes(std::string_view)>;

/// The display's bytes for these characters, as `put_letter` in the engine reads them.
Bytes letter_table(const std::set<char32_t>& characters, const Encoder& encode);

/// What the drivers of all displays have: names, texts, formats, scales and memory.
class CommonTables {
public:
    CommonTables(const Options& options, Encoder encode);

    Texts texts;

    /// Returns the number of the name's constant, which is the old one if the name is known. `meaning` goes into the
    /// header as a comment, so it must not come from the user.
    int add_name(const std::string& name, const std::string& meaning);
    void add_screen(const std::string& name, int number);
    /// A list of words in which each spelling of a state means its number, from 1 on. `further` is added to the list.
    TextAt add_states(const Words& states, std::vector<std::pair<std::string, int>> further = {});

    /// The text of the state "*", as `put_wrapped` reads it.
    TextAt add_wrapper(const std::string& text);
    /// Does nothing if the map is empty, or the name has one already.
    void add_map(int name, const panel::WordMap& map);

    // These return the number of a row. Row 0 is the format, the scale or the limits that change nothing.
    /// `unit` is for a number whose format has none.
    int add_format(const std::optional<std::string>& format, const std::string& unit = {});
    int add_scale(panel::Scale scale, const std::string& name);
    int add_limits(const panel::Limits& limits, const std::string& name);
    int add_stepper(int name_number, const panel::Step& step, const std::string& name);

    /// Reserves bytes of the driver's memory, and returns where they start.
    int add_memory(int bytes);
    /// Reserves a mean for a series that has an `every`, and returns its index. Without one, it returns 0.
    int add_mean(Duration every);
    /// Throws if the driver cannot count that far.
    static std::int64_t milliseconds_of(Duration time, const std::string& name);
    /// The same, and it notes whether the driver needs its code for stale values.
    std::int64_t add_stale_time(Duration stale, const std::string& name);

    /// These collect the keys that a driver ignores because it has no broker. `notes` lists them.
    void pass_over(const panel::Feed& feed);
    void pass_over(const panel::Publish& publish);

    /// Lets the driver take texts, with ASCII and these characters.
    void take_texts(const std::u32string& characters);
    /// Lets the driver take texts with any characters, which it keeps as UTF-8.
    void take_unicode();
    /// It needs no table, as its bytes are the first 256 characters.
    void take_latin_1();
    /// For a display that limits only the length of a whole text, and not that of each line.
    void ignore_lines() { has_lines_ = false; }
    void need_64_bits() { has_64_bits_ = true; }

    [[nodiscard]] std::string names_text(int place_count) const;
    [[nodiscard]] std::string tables_text() const;
    [[nodiscard]] Words notes() const;

private:
    struct Constant {
        std::string name;
        std::string identifier;
        std::string meaning;
    };

    std::string prefix_;
    int text_room_;
    Encoder encode_;
    std::vector<Constant> names_;
    Words screens_;
    CConstants constants_;
    CTable formats_{"struct format", "formats", ""};
    CTable scales_{"struct scale", "scales", ""};
    CTable maps_{"struct map", "maps", "{0, 0, 0}"};
    CTable map_results_{"text_at", "map_results", "0"};
    CTable limits_{"struct limits", "all_limits", ""};
    CTable steppers_{"struct stepper", "steppers", "{0, 0, 0, 0}"};
    std::set<int> mapped_names_;
    std::size_t longest_map_result_ = 0;
    bool has_other_states_ = false;
    TextAt no_value_words_{};
    std::optional<TextAt> letters_;
    int memory_size_ = 0;
    int mean_count_ = 0;
    bool has_padding_ = false;
    bool has_stale_ = false;
    bool has_unicode_ = false;
    bool has_latin_1_ = false;
    bool has_lines_ = true;
    bool has_64_bits_ = false;
    std::set<std::string> passed_over_;
};

} // namespace idisp::driver
