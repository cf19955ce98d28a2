#include "engine_kinds.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/driver/common_tables.hpp"
#include "idisp/driver/engine.hpp"

namespace idisp::driver {
namespace {

using protocols::Name;
using protocols::NumberKind;
using protocols::PlaceKind;

using VariableKind = framed_engine::place_kind;

VariableKind kind_of(const Name& name) {
    using namespace framed_engine;
    if (name.place.kind == PlaceKind::text)
        return kind_text;
    if (name.place.kind != PlaceKind::value)
        return name.place.kind == PlaceKind::graph ? kind_graph : kind_key;
    if (name.bit)
        return kind_bit;
    if (name.number.kind == NumberKind::floating)
        return kind_float;
    if (name.number.kind == NumberKind::color)
        return kind_color;
    return name.number.kind == NumberKind::with_sign ? kind_signed : kind_unsigned;
}

std::string meaning_of(const Name& name) {
    if (!name.adjusts.empty())
        return "A key that adjusts a value. It is that value which gives the event.";
    if (name.bit)
        return "A bit. Set it to 0 or 1. It gives 0 or 1 when the user changes it.";
    if (name.place.kind == PlaceKind::key)
        return "A key. It gives 0, or the value that the display sends for it.";
    if (name.place.kind == PlaceKind::graph)
        return "A graph. Each number is a point.";
    if (name.place.kind == PlaceKind::text)
        return "A text. When the user enters one, it gives 0, and the text is in entered_text.";
    if (name.number.kind == NumberKind::color)
        return "A colour. Set it to #RRGGBB or to an RGB565 number.";
    return name.number.state_names.empty() ? "A value. It gives what the user enters."
                                           : "A value. Set it to a state or to its number. It gives the number.";
}

/// The characters beyond ASCII that have a single byte in this code page.
std::u32string characters_of(const Charset& code_page) {
    std::u32string characters;
    for (int byte = 0x80; byte <= 0xFF; ++byte)
        characters += to_code_points(code_page.decode(Bytes{low_byte(byte)}));
    std::erase(characters, replacement_character);
    return characters;
}

/// What decides how much flash and RAM a driver takes.
struct Needs {
    int longest_text = 0;
    int longest_wire_name = 0;
    bool has_wide_numbers = false;
    bool has_long_addresses = false;
};

Needs needs_of(const protocols::PlaceNames& names, const protocols::Dialect::Traits& traits) {
    Needs needs{.longest_text = traits.takes("chars") ? 0 : traits.longest_text};
    for (const auto& [spelt, name] : names) {
        const int room = std::min(static_cast<int>(name.place.room.value_or(0)), traits.longest_text);
        needs.longest_text = std::max(needs.longest_text, room);
        needs.longest_wire_name = std::max(needs.longest_wire_name, count_of(name.place.wire_name));
        needs.has_long_addresses = needs.has_long_addresses || name.place.address > UINT16_MAX;
        const bool fits_31_bits =
            name.place.bits < 32 || (name.place.bits == 32 && name.number.kind == NumberKind::with_sign);
        const bool is_wide =
            name.place.kind == PlaceKind::value && !fits_31_bits && name.number.kind != NumberKind::color;
        needs.has_wide_numbers = needs.has_wide_numbers || is_wide || name.series.every > 0s;
    }
    return needs;
}

/// The engine's `struct place`.
struct PlaceRow {
    std::uint32_t address = 0;
    std::int64_t stale = 0;
    std::int64_t every = 0;
    int memory = 0;
    int points = 0;
    int first_state = 0;
    TextAt states = {};
    TextAt placeholder = {};
    TextAt wrapper = {};
    TextAt wire_name = {};
    VariableKind kind = {};
    int page = 0;
    int flags = 0;
    int size = 0;
    int field = 0;
    int decimals = 0;
    int format = 0;
    int scale = 0;
    int inverse_scale = 0;
    int mean = 0;
    int limits = 0;
    int stepper = 0;
    int bit = 0;
    int variable = 0;

    [[nodiscard]] std::string text() const {
        return c_struct({address,
                         stale,
                         every,
                         memory,
                         points,
                         first_state,
                         number_of(states),
                         number_of(placeholder),
                         number_of(wrapper),
                         number_of(wire_name),
                         kind,
                         page,
                         flags,
                         size,
                         field,
                         decimals,
                         format,
                         scale,
                         inverse_scale,
                         mean,
                         limits,
                         stepper,
                         bit,
                         variable});
    }
};

/// The tables for the variables and keys of a file of names. Its places are those of the names in their order, the
/// page, the brightness, and then the variables whose bits have names.
class Variables {
public:
    Variables(const protocols::NamesFile& file, CommonTables& common, Encoder encode, int text_room)
        : names_(file.places), common_(common), encode_(std::move(encode)), text_room_(text_room) {
        for (const auto& [spelt, name] : names_)
            add(spelt, name);
        add_setting("page", file.page, VariableKind::kind_page,
                    "Set it once to show that page. Some displays also give the new page.");
        add_setting("brightness", file.brightness, VariableKind::kind_brightness, "Set it to a number from 0 to 100.");
        for (const PlaceRow& variable : variables_with_bits_)
            places_.add(variable.text());
        if (places_.size() > UINT8_MAX)
            throw too_many("names and variables with bits", UINT8_MAX);
    }

    [[nodiscard]] int count() const { return places_.size(); }
    [[nodiscard]] bool has(VariableKind kind) const { return kinds_.contains(kind); }

    [[nodiscard]] std::string text() const {
        return c_switch("FLOATS", has(VariableKind::kind_float)) + c_switch("COLORS", has(VariableKind::kind_color)) +
               c_switch("GRAPHS", has(VariableKind::kind_graph)) + c_switch("BITS", has(VariableKind::kind_bit)) +
               c_switch("STATES", state_bytes_.size() > 0) + "\n" + places_.text() + state_bytes_.text();
    }

private:
    void add(const std::string& spelt, const Name& name) {
        common_.add_map(common_.add_name(spelt, meaning_of(name)), name.feed.map);
        common_.pass_over(name.feed);
        common_.pass_over(name.publish);
        const std::string wrapper = name.wording.wrapper();
        PlaceRow row{.address = name.place.address,
                     .stale = common_.add_stale_time(name.feed.stale, spelt),
                     .every = CommonTables::milliseconds_of(name.series.every, spelt),
                     .points = static_cast<int>(name.series.most_points),
                     .first_state = state_bytes_.size(),
                     .states = add_states(spelt, name),
                     .placeholder = add_placeholder(spelt, name),
                     .wrapper = wrapper.empty() ? TextAt() : common_.add_wrapper(wrapper),
                     .wire_name = common_.texts.add_text(as_bytes(name.place.wire_name)),
                     .kind = kind_of(name),
                     .page = name.place.page.value_or(0),
                     .size = size_of(name),
                     .field = static_cast<int>(std::min<std::size_t>(name.place.room.value_or(0), UINT8_MAX)),
                     .decimals = name.number.decimals,
                     .format = common_.add_format(name.wording.format, name.number.unit),
                     .scale = common_.add_scale(name.feed.scale, spelt),
                     .mean = common_.add_mean(name.series.every),
                     .limits = common_.add_limits(name.limits, spelt)};
        kinds_.insert(row.kind);
        if (name.bit ? name.number.placeholder == 1 : name.has_placeholder())
            row.flags |= framed_engine::flag_placeholder;
        if (state_bytes_.size() > row.first_state)
            row.flags |= framed_engine::flag_only_states;
        if (name.place.id)
            row.flags |= framed_engine::flag_has_id;
        if (name.scrolls)
            row.flags |= framed_engine::flag_scrolls;
        if (name.number.is_clamped)
            row.flags |= framed_engine::flag_clamped;
        if (name.place.kind == PlaceKind::value)
            row.inverse_scale = common_.add_scale(name.feed.scale.inverse(), spelt);
        if (!name.adjusts.empty())
            row.stepper = 1 + add_stepper(name);
        if (name.bit)
            join_variable(row, *name.bit);
        else if (name.place.kind != PlaceKind::key)
            row.memory = common_.add_memory(row.size * std::max(1, row.points));
        places_.add(row.text());
    }

    /// The page and the brightness are no variables of the display, but a program sets them in the same way.
    void add_setting(const std::string& spelt, const protocols::Setting& setting, VariableKind kind,
                     const std::string& meaning) {
        constexpr int size = 2;
        common_.add_map(common_.add_name(spelt, meaning), setting.feed.map);
        common_.pass_over(setting.feed);
        common_.pass_over(setting.publish);
        const int scale = common_.add_scale(setting.feed.scale, spelt);
        places_.add(PlaceRow{.memory = common_.add_memory(size), .kind = kind, .size = size, .scale = scale}.text());
    }

    int add_stepper(const Name& key) {
        const auto found = names_.find(key.adjusts);
        const Name& number = found->second;
        return common_.add_stepper(static_cast<int>(std::distance(names_.begin(), found)),
                                   panel::Step::as_shown(key.by, number.limits, number.feed.scale), key.adjusts);
    }

    void join_variable(PlaceRow& row, int bit) {
        std::size_t index = 0;
        const auto is_its_variable = [&](const PlaceRow& variable) {
            return variable.address == row.address && variable.wire_name == row.wire_name;
        };
        while (index < variables_with_bits_.size() && !is_its_variable(variables_with_bits_[index]))
            ++index;
        if (index == variables_with_bits_.size())
            variables_with_bits_.push_back(
                {.address = row.address,
                 .memory = common_.add_memory(2 * row.size),
                 .wire_name = row.wire_name,
                 .kind = VariableKind::kind_unsigned,
                 .page = row.page,
                 .flags = framed_engine::flag_bits | (row.flags & framed_engine::flag_has_id),
                 .size = row.size});
        row.bit = bit;
        row.memory = variables_with_bits_[index].memory;
        row.variable = static_cast<int>(names_.size() + protocols::setting_names.size() + index);
    }

    [[nodiscard]] int size_of(const Name& name) const {
        if (name.place.kind == PlaceKind::text)
            return std::min(text_room_, static_cast<int>(name.place.room.value_or(UINT8_MAX)));
        return name.place.kind == PlaceKind::key ? 0 : name.number.bits / 8;
    }

    TextAt add_number(const Name& name, std::int64_t raw) {
        Bytes bytes;
        append_number(bytes, static_cast<std::uint64_t>(raw), static_cast<std::size_t>(size_of(name)), ByteOrder::big);
        return common_.texts.add_text(bytes);
    }

    TextAt add_encoded_text(const std::string& spelt, const std::string& text) {
        const Bytes bytes = encode_(text);
        if (count_of(bytes) > text_room_)
            throw bad_input(format_text("{} of {} is longer than the driver's {} bytes for a text", quote(text),
                                        quote(spelt), text_room_),
                            "shorten it, or raise --text-room");
        return common_.texts.add_text(bytes);
    }

    TextAt add_placeholder(const std::string& spelt, const Name& name) {
        if (name.number.placeholder || name.limits.lowest || name.limits.highest)
            return add_number(name, name.number.placeholder.value_or(name.number.usual_placeholder()));
        return add_encoded_text(spelt, name.wording.placeholder.value_or(""));
    }

    /// Stores the bytes of each state, and returns the list of their names. A value's states can also be set by number.
    TextAt add_states(const std::string& spelt, const Name& name) {
        std::vector<std::pair<std::string, int>> numbers;
        for (const std::int64_t raw : name.number.state_numbers) {
            const TextAt bytes = add_number(name, raw);
            state_bytes_.add(std::to_string(number_of(bytes)));
            numbers.emplace_back(std::to_string(raw), count_of(numbers) + 1);
        }
        for (const std::string& text : name.wording.state_texts) {
            const TextAt bytes = add_encoded_text(spelt, text);
            state_bytes_.add(std::to_string(number_of(bytes)));
        }
        return common_.add_states(numbers.empty() ? name.wording.state_names : name.number.state_names, numbers);
    }

    const protocols::PlaceNames& names_;
    CommonTables& common_;
    Encoder encode_;
    int text_room_;
    std::set<VariableKind> kinds_;
    std::vector<PlaceRow> variables_with_bits_;
    CTable places_{"struct place", "places", ""};
    CTable state_bytes_{"text_at", "state_bytes", "0"};
};

} // namespace

Driver for_names(const protocols::ProtocolInfo& protocol, const protocols::Settings& settings, const Options& options) {
    const auto dialect = protocol.dialect(settings);
    const protocols::Dialect::Traits traits = dialect->traits();
    if (traits.code_page && traits.code_page->is_wide())
        throw bad_input("a driver cannot send this display texts in UTF-16",
                        "give the project's texts an 8-bit encoding");
    const Needs needs = needs_of(settings.names.places, traits);
    Options limited = options;
    limited.text_room = std::min(options.text_room, needs.longest_text);
    const bool takes_unicode = !traits.code_page || traits.code_page->name() == "UTF-8";
    const Encoder encode = [&](std::string_view text) {
        return takes_unicode ? to_bytes(compose(text)) : traits.code_page->encode(text);
    };

    CommonTables common(limited, encode);
    common.ignore_lines();
    if (needs.has_wide_numbers)
        common.need_64_bits();
    const Variables variables(settings.names, common, encode, limited.text_room);
    if (takes_unicode)
        common.take_unicode();
    else if (variables.has(VariableKind::kind_text) && traits.code_page->name() == "ISO-8859-1")
        common.take_latin_1();
    else if (variables.has(VariableKind::kind_text))
        common.take_texts(characters_of(*traits.code_page));

    const protocols::DriverBuffers buffers = dialect->driver_buffers(limited.text_room, needs.longest_wire_name);
    const std::string names =
        common.names_text(variables.count()) +
        format_text("enum {{ {0}_ring_size = {1}, {0}_longest_frame = {2}, {0}_longest_message = {3} }};\n",
                    prefix_for(options), buffers.ring, buffers.frame, buffers.message);
    const std::string tables =
        format_text("typedef uint{}_t place_address;\n\n#include \"rows.h\"\n\n"
                    "enum {{ highest_page = {}, is_big_endian = {}, has_crc = {} }};\n\n{}",
                    needs.has_long_addresses ? 32 : 16, traits.highest_page,
                    settings.byte_order == ByteOrder::big ? 1 : 0, settings.has_crc ? 1 : 0, variables.text());
    Driver driver = assemble(format_text("protocols/{}/driver.c", protocol.name), "framed",
                             {names, common.tables_text(), tables}, limited);
    driver.notes = common.notes();
    return driver;
}

} // namespace idisp::driver
