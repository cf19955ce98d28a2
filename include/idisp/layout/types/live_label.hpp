#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"

namespace idisp::layout {

/// What happens to a live text that is longer than its label.
enum class Overflow : std::uint8_t { spill, cut };

/// The display draws a text over the last without erasing it, so texts are padded with spaces.
class LabelShape final : public LiveShape {
public:
    std::optional<int> chars;
    std::optional<Align> align;
    Overflow overflow = Overflow::spill;

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override;
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> row) const override;
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override;
    [[nodiscard]] std::vector<HeaderConstant> constants() const override;
    [[nodiscard]] int padded_width() const override { return chars.value_or(0); }

    /// Aligns and pads each line, to at most `room` characters.
    [[nodiscard]] Bytes padded(ByteView text, int room) const;
};

/// An "interactivelabel": a text that a script sets.
struct LiveLabel : TypeDefaults {
    LabelShape shape;
    Words rows;
    display::LabelData look;
    std::optional<Align> valign;
    Bytes sample;
    Offset sample_at{};

    static ItemType type();
    static LiveLabel read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const display::Firmware& firmware, Target& target) const;

private:
    /// The room that its texts are expected to take, with the gap after the last character.
    [[nodiscard]] Size room_at(int scale) const;
    void check_sample(Source& source) const;
    void note_surprises(const Item& item, ScreenBuilder& screen, Rect box) const;
};

} // namespace idisp::layout
