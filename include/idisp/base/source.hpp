#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/types.hpp"

#include <array>
#include <functional>
#include <set>

namespace idisp {

/// A place in a source's text, in bytes from its start.
enum class Offset : std::uint32_t {};

constexpr std::size_t index_of(Offset offset) {
    return static_cast<std::size_t>(offset);
}

/// Whether a line ends with this byte: an LF, or a CR that no LF follows.
inline bool is_last_of_line(const std::string& text, std::size_t at) {
    return text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n');
}

/// A text file being read, and the problems found in it so far.
class Source {
public:
    /// Problems beyond this many of one severity are counted but not kept.
    static constexpr std::size_t most_kept = 100;

    Source(std::string name, ByteView file);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& text() const { return text_; }
    /// Throws unless the file was UTF-8, or UTF-16 with a byte order mark.
    void check_encoding();

    /// An offset for one use of something that is written once and used in several places. A problem that is reported
    /// there is shown where it was written, with a note at `use` that names it as `what`. Either offset may be of this
    /// kind.
    Offset reused(Offset written, Offset use, const std::string& what);
    /// Where the text for an offset stands in the file.
    [[nodiscard]] Offset written_at(Offset at) const;
    /// Whether the value there is lent to many objects, which need not all have a use for it.
    [[nodiscard]] bool is_lent(Offset at) const;
    void mark_as_lent(Offset reuse);

    void report(Severity severity, Offset at, std::string message, std::string hint = {});
    void error(Offset at, std::string message, std::string hint = {});
    void warn(Offset at, std::string message, std::string hint = {});

    /// Reports a caught error at a place.
    void error(Offset at, const Error& cause);
    /// If `work` throws an `Error`, reports that at the place, and returns false.
    bool attempt(Offset at, const std::function<void()>& work);

    /// Reports an error after which reading cannot go on, and throws.
    [[noreturn]] void fail(Offset at, std::string message, std::string hint = {});

    /// A problem in something that is used several times counts once.
    [[nodiscard]] std::size_t count(Severity severity) const;
    /// Goes up with every report of an error, also of one that was known.
    [[nodiscard]] std::size_t errors_reported() const { return errors_reported_; }

    /// True when further errors would not be kept, so that no time need be spent on their hints.
    [[nodiscard]] bool saturated() const { return count(Severity::error) >= most_kept; }

    /// Says that a check has stopped early to save time, so that the counts are no longer exact.
    void stop_counting() { counted_all_ = false; }
    /// In file order, and then a note if some warnings were not kept.
    [[nodiscard]] std::vector<Diagnostic> diagnostics() const;

    /// Throws one error that carries every problem, if there is an error or, when `strict`, a warning.
    void throw_if_failed(bool strict = false) const;

private:
    struct Problem {
        Severity severity;
        Offset at;
        std::string message;
        std::string hint;
    };

    struct Reuse {
        Offset written;
        Offset use;
        std::size_t what; ///< An index into `reuse_names_`.
        bool lent;
    };

    [[nodiscard]] const Reuse* reuse_at(Offset at) const;
    [[nodiscard]] std::vector<Diagnostic> located(const std::vector<Problem>& problems) const;
    [[nodiscard]] Error failure(bool strict) const;

    std::string name_;
    std::string text_;
    std::vector<Problem> problems_;
    std::array<std::size_t, 3> counts_{};
    bool counted_all_ = true;
    std::size_t errors_reported_ = 0;
    std::vector<Reuse> reuses_;
    std::vector<std::string> reuse_names_;
    std::set<std::pair<Offset, std::string>> reported_in_reuses_;
};

/// "file:line:column: error: message", then the source line, a caret and the hint.
std::string format_diagnostic(const Diagnostic& diagnostic, bool color = false);

std::string_view name_of(Severity severity);

} // namespace idisp
