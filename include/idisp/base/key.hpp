#pragma once

#include "idisp/base/types.hpp"

namespace idisp {

enum class ValueKind : std::uint8_t {
    integer,
    number,
    numbers, ///< One, or a list.
    text,
    texts,
    reading,  ///< A text, or a number that stands for one.
    readings, ///< One reading, or a list.
    readings_by_name,
    color,
    size,
    choice,
    hex,
    target,
    weight,
    flag,
    states,
    thresholds,
    payload,       ///< A text, or an object with one for each of the choices.
    texts_by_name, ///< An object that may have a text for each of the choices.
    members,       ///< An object with any keys.
    conditions,    ///< An object, or a list of them.
    topics,        ///< A text or an object, or a list of those.
};

/// One key of an object in a JSON file. The reader, the JSON Schema and the manual page all follow these.
struct Key {
    std::string_view name;
    ValueKind kind = ValueKind::integer;
    std::string_view help;
    int min = 0;
    int max = 0;
    Words choices = {};

    static Key of(ValueKind kind, std::string_view name, std::string_view help);
    static Key integer(std::string_view name, int min, int max, std::string_view help);
    static Key color(std::string_view name, std::string_view help);
    static Key choice(std::string_view name, Words choices, std::string_view help);
};

using Keys = std::vector<Key>;

Keys operator+(Keys first, const Keys& second);
Words names_of(const Keys& keys);

} // namespace idisp
