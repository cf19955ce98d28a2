#pragma once

#include "support.hpp"

namespace idisp::test {

std::string one_of(Random& random, const Words& choices);

/// A layout of three screens with every type of live object. On each screen, "to0", "to1" and "to2" lead to the others.
class RandomPanel {
public:
    explicit RandomPanel(Random& random);

    /// Makes one change that a designer might make. The screenbuttons stay, and may lead elsewhere.
    void edit(Random& random);
    [[nodiscard]] std::string text() const;

private:
    struct Object {
        std::string name; ///< Empty for none.
        Point at;
        std::string keys;
    };
    using Screen = std::vector<Object>;

    std::array<Screen, 3> screens_;
    std::array<int, 3> targets_{0, 1, 2}; ///< Where "to0", "to1" and "to2" lead.
    std::string look_;
};

} // namespace idisp::test
