#pragma once

#include "idisp/layout/align.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/types/looks.hpp"
#include "idisp/panel/meaning.hpp"

namespace idisp::layout {

/// The display draws a text over the last without erasing it. So each text is padded to fill the label's room, and is
/// cut if it is larger than that.
class LabelShape : public LiveShape {
public:
    /// The characters that fit in a message for any id.
    static constexpr int most_characters = intelligent::max_text_message - count_of(std::string_view("s65535 \r"));

    /// In characters and lines. It is empty for a label that is known only by its id, whose texts go as they are.
    Size room;
    std::optional<int> chars; ///< As the layout has it.
    std::optional<Align> align;
    bool expects_long_texts = false; ///< They are cut without a warning.
    Words formats;                   ///< These two have one for all rows, or one for each.
    Words placeholders;
    Looks looks;

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override;
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> row) const override;
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override;
    [[nodiscard]] std::vector<HeaderConstant> constants() const override;
    [[nodiscard]] int padded_width() const override { return room.width; }
    [[nodiscard]] Recipe recipe() const override;
    [[nodiscard]] Words further_looks() const override { return looks.names(); }
    [[nodiscard]] int look_for(const LiveText& live) const override { return looks.for_text(live); }
    [[nodiscard]] Words choices() const override { return looks.state_names(); }

    /// What it shows for a text: a state's words, the placeholder, or a number in its format.
    [[nodiscard]] std::string words_for(const LiveText& live) const;
    /// Whether its room depends on where it is placed: it has no "chars", and shows more than its states.
    [[nodiscard]] bool is_open_ended() const { return !chars && !shows_only_states(); }

private:
    [[nodiscard]] panel::Wording wording_for(std::optional<int> row) const;
    [[nodiscard]] bool shows_only_states() const;
    [[nodiscard]] Size room_for(std::optional<int> row) const;
    [[nodiscard]] bool is_a_number(const LiveText& live) const;
    [[nodiscard]] Words cut_to_fit(Words lines, const LiveText& live) const;
};

/// Gives the target of a label that `is_open_ended` its width, as far as its messages have room for that.
void set_label_width(Symbol& label, int chars);

} // namespace idisp::layout
