#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/types/looks.hpp"

namespace idisp::layout {

/// What happens to a live text that is longer than its label.
enum class Overflow : std::uint8_t { spill, cut };

/// The display draws a text over the last without erasing it, so texts are padded with spaces.
class LabelShape : public LiveShape {
public:
    std::optional<int> chars;
    std::optional<Align> align;
    Overflow overflow = Overflow::spill;
    Words formats; ///< These two have one for all rows, or one for each.
    Words placeholders;
    Looks looks;
    int least_width = 0; ///< What it takes to cover the placeholder and the text of every state.

    [[nodiscard]] Bytes characters_for(const LiveText& given) const override;
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> row) const override;
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override;
    [[nodiscard]] std::vector<HeaderConstant> constants() const override;
    [[nodiscard]] int padded_width() const override { return chars.value_or(least_width); }
    [[nodiscard]] Recipe recipe() const override;
    [[nodiscard]] Words further_looks() const override { return looks.names(); }
    [[nodiscard]] int look_for(const LiveText& live) const override { return looks.for_text(live); }
    [[nodiscard]] Words choices() const override { return looks.state_names(); }

    /// Whether it can show something other than the text that it is sent.
    [[nodiscard]] bool rewrites_texts() const;
    /// What it shows for a text: a state's words, the placeholder, or a number in its format.
    [[nodiscard]] std::string words_for(const LiveText& live) const;

    /// Aligns and pads each line, to at most `room` characters.
    [[nodiscard]] Bytes padded(ByteView text, int room) const;
};

/// An "interactivelabel": a text that a script sets.
struct LiveLabel : TypeDefaults {
    LabelShape shape;
    Words rows;
    intelligent::LabelData look; ///< Its colour is chosen when it is placed.
    std::optional<Rgba> color;
    std::optional<Align> valign;
    Bytes sample;
    int sample_look = 0;
    Offset sample_at{};
    Bytes placeholder; ///< Of all rows.

    static ItemType type();
    static LiveLabel read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Target& target) const;

private:
    /// The room that its texts are expected to take, with the gap after the last character.
    [[nodiscard]] Size room_at(int scale) const;
    void read_rewriting(KeyReader& keys);
    void check_sample(Source& source) const;
    void note_surprises(const Item& item, ScreenBuilder& screen, Rect box) const;
};

} // namespace idisp::layout
