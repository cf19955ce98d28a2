#include "idisp/base/key.hpp"

namespace idisp {

Key Key::of(ValueKind kind, std::string_view name, std::string_view help) {
    return {.name = name, .kind = kind, .help = help};
}

Key Key::integer(std::string_view name, int min, int max, std::string_view help) {
    return {.name = name, .kind = ValueKind::integer, .help = help, .min = min, .max = max};
}

Key Key::color(std::string_view name, std::string_view help) {
    return of(ValueKind::color, name, help);
}

Key Key::choice(std::string_view name, Words choices, std::string_view help) {
    return {.name = name, .kind = ValueKind::choice, .help = help, .choices = std::move(choices)};
}

Keys operator+(Keys first, const Keys& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Words names_of(const Keys& keys) {
    Words names;
    for (const Key& key : keys)
        names.emplace_back(key.name);
    return names;
}

} // namespace idisp
