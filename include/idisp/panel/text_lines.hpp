#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/lines.hpp"
#include "idisp/panel/value.hpp"

namespace idisp::panel {

/// A text as it would read on a terminal: in UTF-8, without colour codes or a last line end or NUL, and with spaces
/// for tabs. Bytes that are not UTF-8 become the replacement character.
std::string without_terminal_codes(std::string_view text);

/// Splits a `TARGET TEXT` line at the first space or tab. A name with spaces stands in double quotes. A line may also
/// be a JSON object.
Line parse_text_line(std::string_view line);

class LineTooLong : public Error {
public:
    explicit LineTooLong(Line its_start)
        : Error(Status::bad_input, "a line of more than 1 MiB was dropped", "end each text with a newline"),
          start(std::move(its_start)) {}

    Line start; ///< Enough of it to tell its target.
};

/// Turns the lines of a pipe or file, in UTF-8 or in UTF-16 with a byte order mark, into texts.
class TextLines {
public:
    /// With a `target`, each line is a text for it; without, lines are `TARGET TEXT`. What `accept` throws for
    /// a line goes to `refuse`, and reading goes on.
    TextLines(std::optional<std::string> target, std::function<void(Line)> accept,
              std::function<void(const Error&)> refuse)
        : target_(std::move(target)), accept_(std::move(accept)), refuse_(std::move(refuse)) {}

    void feed(ByteView bytes, Time now);
    /// Takes a last line that has no line end.
    void finish();

    /// An empty line clears a target, but many programs end their output with one. So an empty line that follows a text
    /// in the same `feed` is ignored. One that comes within this time after a text is held back, until the caller sees
    /// that the input goes on and releases it.
    static constexpr Duration right_after = 250ms;
    [[nodiscard]] bool holds_empty_line() const { return holds_empty_line_; }
    void release_empty_line();

    /// The number of the line that is being read, from 1.
    [[nodiscard]] std::size_t line_number() const { return line_number_; }

private:
    std::string decode(ByteView bytes);
    void take_lines(std::string_view text);
    void take(std::string_view line, bool cut);

    std::optional<std::string> target_;
    std::function<void(Line)> accept_;
    std::function<void(const Error&)> refuse_;
    LineSplitter lines_{longest_line + 1}; // with room for a CR
    std::optional<Charset> utf16_;
    Bytes undecoded_;
    std::size_t line_number_ = 0;
    bool holds_empty_line_ = false;
    Time fed_at_;
    std::optional<Time> last_text_at_;
};

} // namespace idisp::panel
