#include "idisp/layout/types/feed.hpp"

#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {

Keys live_keys() {
    return panel::feed_keys() +
           Keys{Key::of(ValueKind::flag, "urgent", "Its texts go out before all others. Default: false.")};
}

std::optional<std::string> read_sample(KeyReader& keys, const LiveShape& shape) {
    return keys.parsed("sample", [&](std::string_view text) {
        static_cast<void>(shape.characters_for({.text = text, .name = "this object"}));
        return std::string(text);
    });
}

} // namespace idisp::layout
