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
    if (name.number.kind == NumberKind::floating)
        return kind_float;
    if (name.number.kind == NumberKind::color)
        return kind_color;
    return name.number.kind == NumberKind::with_sign ? kind_signed : kind_unsigned;
}

std::string meaning_of(const Name& name) {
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

/// The tables for the variables and keys of a file of names.
class Variables {
public:
    Variables(CommonTables& common, Encoder encode, int text_room)
        : common_(common), encode_(std::move(encode)), text_room_(text_room) {}

    void add(const std::string& spelt, const Name& name) {
        const VariableKind kind = kind_of(name);
        const int size = size_of(name);
        const auto points = static_cast<int>(name.series.most_points);
        const int first_state = state_bytes_.size();
        const TextAt states = add_states(spelt, name);
        const bool has_states = state_bytes_.size() > first_state;
        const panel::Scale scale = name.feed.scale;
        const bool is_scaled_value = scale != panel::Scale() && name.place.kind == PlaceKind::value;
        const panel::Scale inverse = is_scaled_value ? scale.inverse() : panel::Scale();
        kinds_.insert(kind);
        common_.add_name(spelt, meaning_of(name));
        common_.pass_over(name.feed);
        common_.pass_over(name.publish);
        const int memory_size = kind == VariableKind::kind_key ? 0 : size * std::max(1, points);
        const int flags = (name.has_placeholder() ? framed_engine::flag_placeholder : 0) +
                          (has_states ? framed_engine::flag_only_states : 0);
        places_.add(c_struct({
            name.place.address,
            common_.add_stale_time(name.feed.stale, spelt),
            CommonTables::milliseconds_of(name.series.every, spelt),
            common_.add_memory(memory_size),
            points,
            first_state,
            number_of(states),
            number_of(add_placeholder(spelt, name)),
            kind,
            flags,
            size,
            name.number.decimals,
            common_.add_format(name.wording.format, name.number.unit),
            common_.add_scale(scale, spelt),
            common_.add_scale(inverse, spelt),
            common_.add_mean(name.series.every),
        }));
    }

    /// Adds "page" or "brightness". They are no variables of the display, but a program sets them in the same way.
    void add_command(const std::string& spelt, VariableKind kind, const std::string& meaning) {
        constexpr int size = 2;
        common_.add_name(spelt, meaning);
        places_.add(c_struct({0, 0, 0, common_.add_memory(size), 0, 0, 0, 0, kind, 0, size, 0, 0, 0, 0, 0}));
    }

    [[nodiscard]] int count() const { return places_.size(); }
    [[nodiscard]] bool has(VariableKind kind) const { return kinds_.contains(kind); }

    [[nodiscard]] std::string text() const {
        return c_switch("FLOATS", has(VariableKind::kind_float)) + c_switch("COLORS", has(VariableKind::kind_color)) +
               c_switch("GRAPHS", has(VariableKind::kind_graph)) + "\n" + places_.text() + state_bytes_.text();
    }

private:
    [[nodiscard]] int size_of(const Name& name) const {
        if (name.place.kind == PlaceKind::text)
            return text_room_;
        return name.number.bits / 8;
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
        if (name.number.placeholder)
            return add_number(name, *name.number.placeholder);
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

    CommonTables& common_;
    Encoder encode_;
    int text_room_;
    std::set<VariableKind> kinds_;
    CTable places_{"struct place", "places", ""};
    CTable state_bytes_{"text_at", "state_bytes", "0"};
};

} // namespace

Driver for_names(const protocols::ProtocolInfo& protocol, const protocols::Settings& settings, const Options& options) {
    const protocols::Dialect::Traits traits = protocol.dialect(settings)->traits();
    Options limited = options;
    limited.text_room = std::min(options.text_room, traits.longest_text);
    const Encoder encode = [&](std::string_view text) {
        return traits.code_page ? traits.code_page->encode(text) : to_bytes(compose(text));
    };

    CommonTables common(limited, encode);
    common.need_64_bits();
    Variables variables(common, encode, limited.text_room);
    for (const auto& [spelt, name] : settings.names.places)
        variables.add(spelt, name);
    variables.add_command("page", VariableKind::kind_page,
                          "Set it once to show that page. Some displays also give the new page.");
    variables.add_command("brightness", VariableKind::kind_brightness, "Set it to a number from 0 to 100.");
    if (!traits.code_page)
        common.take_unicode();
    else if (variables.has(VariableKind::kind_text))
        common.take_texts(characters_of(*traits.code_page));

    const std::string tables =
        format_text("#include \"rows.h\"\n\nenum {{ highest_page = {}, is_big_endian = {} }};\n\n{}",
                    traits.highest_page, settings.byte_order == ByteOrder::big ? 1 : 0, variables.text());
    Driver driver = assemble(format_text("protocols/{}/driver.c", protocol.name), "framed",
                             {common.names_text(variables.count()), common.tables_text(), tables}, limited);
    driver.notes = common.notes();
    return driver;
}

} // namespace idisp::driver
