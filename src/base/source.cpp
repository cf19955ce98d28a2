#include "idisp/base/source.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>
#include <numeric>

namespace idisp {
namespace {

/// Offsets from here on stand for reuses. No text is that long.
constexpr std::size_t first_reuse = std::size_t{1} << 31;

bool continues_character(char byte) {
    return (low_byte(byte) & 0xC0) == 0x80;
}

std::string shown(std::string_view part) {
    std::string text(part);
    std::replace(text.begin(), text.end(), '\t', ' ');
    return printable(text);
}

void add_excerpt(Diagnostic& diagnostic, std::string_view text, std::size_t line_start, std::size_t at) {
    constexpr std::size_t reach = 80;
    std::size_t first = at - std::min(reach, at - line_start);
    while (first < at && continues_character(text[first]))
        ++first;
    std::size_t end = at;
    const auto in_line = [&] { return end < text.size() && text[end] != '\n' && text[end] != '\r'; };
    while (in_line() && (end - at < reach || continues_character(text[end])))
        ++end;
    const std::string before = (first > line_start ? "..." : "") + shown(text.substr(first, at - first));
    diagnostic.caret = to_code_points(before).size();
    diagnostic.excerpt = before + shown(text.substr(at, end - at)) + (in_line() ? "..." : "");
}

} // namespace

Source::Source(std::string name, ByteView file) : name_(std::move(name)), text_(decode_text_file(file)) {}

void Source::check_encoding() {
    const std::size_t at = std::min(valid_utf8_length(text_), text_.find('\0'));
    if (at < text_.size())
        fail(static_cast<Offset>(at), format_text("the byte 0x{:02X} is no UTF-8 text", low_byte(text_[at])),
             std::string(hint_to_convert));
}

Offset Source::reused(Offset written, Offset use, const std::string& what) {
    if (reuse_names_.empty() || reuse_names_.back() != what)
        reuse_names_.push_back(what);
    reuses_.push_back({written_at(written), use, reuse_names_.size() - 1, false});
    return static_cast<Offset>(first_reuse + reuses_.size() - 1);
}

const Source::Reuse* Source::reuse_at(Offset at) const {
    const auto number = static_cast<std::size_t>(at);
    return number >= first_reuse ? &reuses_.at(number - first_reuse) : nullptr;
}

Offset Source::written_at(Offset at) const {
    return reuse_at(at) != nullptr ? reuse_at(at)->written : at;
}

bool Source::is_lent(Offset at) const {
    return reuse_at(at) != nullptr && reuse_at(at)->lent;
}

void Source::mark_as_lent(Offset reuse) {
    reuses_.at(static_cast<std::size_t>(reuse) - first_reuse).lent = true;
}

void Source::report(Severity severity, Offset at, std::string message, std::string hint) {
    errors_reported_ += severity == Severity::error ? 1 : 0;
    if (reuse_at(at) != nullptr && !reported_in_reuses_.emplace(written_at(at), message).second)
        return;
    if (++counts_.at(number_of(severity)) <= most_kept)
        problems_.push_back({severity, at, std::move(message), std::move(hint)});
}

void Source::error(Offset at, std::string message, std::string hint) {
    report(Severity::error, at, std::move(message), std::move(hint));
}

void Source::warn(Offset at, std::string message, std::string hint) {
    report(Severity::warning, at, std::move(message), std::move(hint));
}

void Source::error(Offset at, const Error& cause) {
    error(at, cause.what(), cause.hint());
}

bool Source::attempt(Offset at, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Error& cause) {
        error(at, cause);
        return false;
    }
}

void Source::fail(Offset at, std::string message, std::string hint) {
    error(at, std::move(message), std::move(hint));
    throw failure(false);
}

std::size_t Source::count(Severity severity) const {
    return counts_.at(number_of(severity));
}

/// Finds the lines in one pass over the text.
std::vector<Diagnostic> Source::located(const std::vector<Problem>& problems) const {
    std::vector<std::size_t> order(problems.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return problems[a].at < problems[b].at; });
    std::vector<Diagnostic> result(problems.size());
    std::size_t at = 0;
    std::size_t line_start = 0;
    std::size_t line = 1;
    std::size_t column = 1;
    for (const std::size_t index : order) {
        const Problem& problem = problems[index];
        for (; at < std::min(static_cast<std::size_t>(problem.at), text_.size()); ++at) {
            if (is_last_of_line(text_, at)) {
                ++line;
                column = 1;
                line_start = at + 1;
            } else if (!continues_character(text_[at])) {
                ++column;
            }
        }
        result[index] = {problem.severity, name_, line, column, problem.message, problem.hint, {}, 0};
        add_excerpt(result[index], text_, line_start, at);
    }
    return result;
}

std::vector<Diagnostic> Source::diagnostics() const {
    std::vector<Problem> sorted = problems_;
    std::stable_sort(sorted.begin(), sorted.end(),
                     [&](const Problem& a, const Problem& b) { return written_at(a.at) < written_at(b.at); });
    std::vector<Problem> with_uses;
    std::vector<std::size_t> problem_of; // for each of those, the position of the problem itself
    for (const Problem& problem : sorted) {
        const std::size_t own = with_uses.size();
        with_uses.push_back({problem.severity, written_at(problem.at), problem.message, problem.hint});
        for (const Reuse* reuse = reuse_at(problem.at); reuse != nullptr; reuse = reuse_at(reuse->use))
            with_uses.push_back(
                {Severity::note, written_at(reuse->use), reuse_names_.at(reuse->what) + " is used here", {}});
        problem_of.resize(with_uses.size(), own);
    }
    std::vector<Diagnostic> result = located(with_uses);
    for (std::size_t i = 0; i < with_uses.size(); ++i)
        result[problem_of[i]].places.push_back(index_of(with_uses[i].at));
    if (count(Severity::warning) > most_kept) {
        Diagnostic note = result.back();
        note.severity = Severity::note;
        note.message = format_text("there are {}{} warnings, of which {} are shown", counted_all_ ? "" : "at least ",
                                   count(Severity::warning), most_kept);
        note.hint = {};
        result.push_back(std::move(note));
    }
    return result;
}

void Source::throw_if_failed(bool strict) const {
    if (count(Severity::error) > 0 || (strict && count(Severity::warning) > 0))
        throw failure(strict);
}

Error Source::failure(bool strict) const {
    std::vector<Diagnostic> all = diagnostics();
    for (Diagnostic& diagnostic : all)
        if (strict && diagnostic.severity == Severity::warning)
            diagnostic.severity = Severity::error;
    const std::size_t warnings = strict ? count(Severity::warning) : 0;
    const auto is_error = [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::error; };
    const bool cut = count(Severity::error) > most_kept || warnings > most_kept;
    return {
        Status::bad_input,
        format_text("{} has {}{}{}", name_, warnings > 0 && !counted_all_ ? "at least " : "",
                    counted(count(Severity::error) + warnings, "error"),
                    cut ? format_text(", of which {} are shown", std::count_if(all.begin(), all.end(), is_error)) : ""),
        warnings > 0 ? "--strict counts warnings as errors" : "", std::move(all)};
}

std::string_view name_of(Severity severity) {
    constexpr std::array<std::string_view, 3> names{"note", "warning", "error"};
    return names.at(number_of(severity));
}

std::string format_diagnostic(const Diagnostic& diagnostic, bool color) {
    constexpr std::array<std::string_view, 3> colors{"\x1B[1;36m", "\x1B[1;33m", "\x1B[1;31m"};
    const std::string_view on = color ? colors.at(number_of(diagnostic.severity)) : "";
    const std::string_view off = color ? "\x1B[0m" : "";
    std::string text =
        format_text("{}:{}:{}: {}{}:{} {}\n  {}\n  {}{}^{}\n", printable(diagnostic.file), diagnostic.line,
                    diagnostic.column, on, name_of(diagnostic.severity), off, printable(diagnostic.message),
                    diagnostic.excerpt, std::string(diagnostic.caret, ' '), on, off);
    if (!diagnostic.hint.empty())
        text += format_text("  hint: {}\n", printable(diagnostic.hint));
    return text;
}

} // namespace idisp
