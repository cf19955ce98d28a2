#pragma once

#include "idisp/image/color.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/theme.hpp"

namespace idisp::layout {

/// A state or a threshold.
struct Look {
    std::string name;
    std::string text = {}; ///< What a label says in a state.
    std::optional<Rgba> color = {};
    std::optional<Rgba> background = {};
    std::optional<double> from = {}; ///< Only a threshold has it.
};

/// The looks that an object has beside its plain one, which is number 0.
struct Looks {
    std::vector<Look> further; ///< The states, and then the thresholds from the lowest up.

    static Key states_key();
    static Key thresholds_key();
    /// `allowed` are the keys that each may have, beside "from".
    static Looks read(KeyReader& keys, const Words& allowed);

    [[nodiscard]] const Look& at(int look) const { return further.at(static_cast<std::size_t>(look - 1)); }
    [[nodiscard]] Words names() const;
    [[nodiscard]] Words state_names() const;
    [[nodiscard]] bool has_only_states() const { return !further.empty() && !further.back().from; }
    /// The look of the state that the text names.
    [[nodiscard]] std::optional<int> find_state(std::string_view text) const;
    /// The same, or else that of the state "*". That leaves numbers to the thresholds, if there are any.
    [[nodiscard]] std::optional<int> state_for(std::string_view text) const;
    [[nodiscard]] int for_number(double number) const;
    /// 0 for a text that means no value. Throws if there are only states, and the text is none of them.
    [[nodiscard]] int for_text(const LiveText& live) const;
    /// The plain label, and one in the colours of each further look. A look that has only a background gets a text
    /// that can be read on it, unless the object has a colour of its own.
    [[nodiscard]] std::vector<intelligent::LabelData> labels_like(const intelligent::LabelData& plain,
                                                                  bool has_own_color, const Theme& theme) const;
    /// For a target's form. Empty if there are none.
    [[nodiscard]] std::string in_words() const;
};

} // namespace idisp::layout
