#pragma once

#include "idisp/base/lines.hpp"
#include "idisp/live/family.hpp"

namespace idisp::live {

/// Turns the lines of a pipe or file into texts.
class TextLines {
public:
    /// With a `target`, each line is a text for it; without, lines are `TARGET TEXT`. What `accept` throws for
    /// a line goes to `refuse`, and reading goes on.
    TextLines(std::optional<std::string> target, std::function<void(SetText)> accept,
              std::function<void(const Error&)> refuse)
        : target_(std::move(target)), accept_(std::move(accept)), refuse_(std::move(refuse)) {}

    void feed(ByteView bytes);

    /// Takes a last line that has no line end.
    void finish();

private:
    std::optional<std::string> target_;
    std::function<void(SetText)> accept_;
    std::function<void(const Error&)> refuse_;
    LineSplitter lines_{4096};
};

} // namespace idisp::live
