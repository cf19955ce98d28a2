#pragma once

#include "idisp/base/c_constants.hpp"
#include "idisp/driver/c_table.hpp"
#include "idisp/driver/driver.hpp"
#include "idisp/panel/feed.hpp"
#include "idisp/panel/publish.hpp"

#include <set>

namespace idisp::driver {

/// The bytes that a display has for a text. Throws if it lacks a character.
using Encoder = std::function<Bytes(std::string_view)>;

/// What the drivers of all displays have: names, texts, formats, scales and memory.
class CommonTables {
public:
    CommonTables(const Options& options, Encoder encode);

    Texts texts;

    /// The number of its constant. `meaning` goes into the header as a comment, so it must not come from the user.
    int add_name(const std::string& name, const std::string& meaning);
    void add_screen(const std::string& name, int number);
    /// A list of the states, from 1 on, with all of their other spellings.
    TextAt add_states(const Words& states, std::vector<std::pair<std::string, int>> further = {});

    // These return a row, which is 0 for one that changes nothing.
    /// `unit` is for a number whose format has none.
    int add_format(const std::optional<std::string>& format, const std::string& unit = {});
    int add_scale(panel::Scale scale, const std::string& name);

    /// These return what the place's row is to hold.
    int add_memory(int bytes);
    int add_mean(Duration every);
    static std::int64_t milliseconds_of(Duration time, const std::string& name);
    std::int64_t add_stale_time(Duration stale, const std::string& name);

    /// These note the keys that make no sense without a broker.
    void pass_over(const panel::Feed& feed);
    void pass_over(const panel::Publish& publish);

    /// The driver takes texts with these characters beside ASCII.
    void take_texts(const std::u32string& characters);
    /// Or it keeps them as UTF-8.
    void take_unicode();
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
    TextAt no_value_words_{};
    std::optional<TextAt> letters_;
    int memory_size_ = 0;
    int mean_count_ = 0;
    bool has_padding_ = false;
    bool has_stale_ = false;
    bool has_unicode_ = false;
    bool has_64_bits_ = false;
    std::set<std::string> passed_over_;
};

} // namespace idisp::driver
