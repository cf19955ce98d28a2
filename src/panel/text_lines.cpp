#include "idisp/panel/text_lines.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <utility>

namespace idisp::panel {
namespace {

/// The length of the escape sequence that `text` starts with, or 0.
std::size_t escape_length(std::string_view text) {
    if (text.size() < 3 || text[0] != '\x1B')
        return 0;
    if (text[1] == '(' || text[1] == ')') // a character set, as from `tput sgr0`
        return 3;
    if (text[1] == ']') { // a title or a link, up to BEL or ESC backslash
        const std::size_t end = text.find_first_of("\a\x1B", 2);
        if (end == std::string_view::npos)
            return 0;
        const std::size_t end_length = text[end] == '\a' ? 1 : 2;
        return std::min(text.size(), end + end_length);
    }
    if (text[1] != '[')
        return 0;
    // A colour or a move of the cursor: numbers, and then one character from @ to ~.
    const std::size_t last = text.find_first_not_of("0123456789;:?", 2);
    const bool is_complete = last != std::string_view::npos && text[last] >= '@' && text[last] <= '~';
    return is_complete ? last + 1 : 0;
}

/// A brace alone is not enough, because a name may start with one too.
bool starts_as_json_object(std::string_view line) {
    if (!line.starts_with('{'))
        return false;
    const std::string_view rest = trim(line.substr(1));
    return rest.starts_with('"') || rest == "}";
}

} // namespace

std::string without_terminal_codes(std::string_view text) {
    while (text.ends_with('\0')) // a program in C may send its string's end too
        text.remove_suffix(1);
    std::string plain;
    while (!text.empty()) {
        const std::size_t escape = escape_length(text);
        if (escape == 0)
            plain += text.front() == '\t' ? ' ' : text.front();
        text.remove_prefix(std::max<std::size_t>(escape, 1));
    }
    while (plain.ends_with('\n'))
        plain.erase(plain.size() - (plain.ends_with("\r\n") ? 2 : 1));
    return with_invalid_bytes_replaced(plain);
}

Line parse_text_line(std::string_view line) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (starts_as_json_object(line))
        return {.target = "", .text = std::string(line), .kind = Line::Kind::object};
    Line result;
    std::size_t end = std::min(line.find_first_of(" \t"), line.size());
    if (line.starts_with('"')) {
        for (end = 1; end < line.size() && line[end] != '"'; ++end) {
            if (line[end] == '\\' && end + 1 < line.size())
                ++end;
            result.target += line[end];
        }
        const bool has_closing_quote = end < line.size();
        ++end;
        const bool runs_into_text = end < line.size() && line[end] != ' ' && line[end] != '\t';
        if (!has_closing_quote || runs_into_text)
            throw bad_input(format_text("the quotes round the name are not right in {}", quote(line)),
                            R"(write it as: "CPU load" 55)");
    } else {
        result.target = line.substr(0, end);
        result.kind = Line::Kind::first_word;
    }
    result.text = line.substr(std::min(end + 1, line.size()));
    return result;
}

void TextLines::feed(ByteView bytes, Time now) {
    fed_at_ = now;
    take_lines(decode(bytes));
    if (!last_text_at_ || now - *last_text_at_ >= right_after)
        release_empty_line();
}

/// Part of a byte order mark, or of a character in UTF-16, waits for the next call.
std::string TextLines::decode(ByteView bytes) {
    append(undecoded_, bytes);
    if (line_number_ == 0 && !utf16_)
        utf16_ = utf16_marked_in(undecoded_);
    if (utf16_)
        return utf16_->take_decoded(undecoded_);
    const bool may_be_half_a_mark = line_number_ == 0 && undecoded_.size() == 1 && undecoded_[0] >= 0xFE;
    return may_be_half_a_mark ? "" : std::string(as_text(std::exchange(undecoded_, {})));
}

void TextLines::take_lines(std::string_view text) {
    bool follows_text = false;
    for (const LineSplitter::Line& line : lines_.feed(text)) {
        ++line_number_;
        std::string_view content = line.text;
        if (content.starts_with(byte_order_mark))
            content.remove_prefix(byte_order_mark.size());
        if (content.ends_with('\r'))
            content.remove_suffix(1);
        const std::string plain = without_terminal_codes(content);
        const bool is_empty = target_ ? plain.empty() : trim(plain).empty(); // for a target, spaces are a text
        if (is_empty) {
            holds_empty_line_ = target_ && !follows_text;
            continue;
        }
        holds_empty_line_ = false;
        follows_text = true;
        last_text_at_ = fed_at_;
        take(plain, line.cut);
    }
}

void TextLines::take(std::string_view line, bool cut) {
    try {
        constexpr std::size_t room_for_a_target = 1024;
        const std::string_view used = cut ? line.substr(0, room_for_a_target) : line;
        Line parsed = target_ ? Line{*target_, std::string(used)} : parse_text_line(used);
        parsed.is_too_large = cut;
        if (cut)
            throw LineTooLong(parsed);
        accept_(std::move(parsed));
    } catch (const Error& error) {
        if (error.status() != Status::bad_input)
            throw;
        refuse_(error);
    }
}

void TextLines::release_empty_line() {
    if (std::exchange(holds_empty_line_, false))
        take("", false);
}

void TextLines::finish() {
    if (!lines_.partial().empty())
        take_lines("\n");
    if (!last_text_at_) // an empty line was all there was
        release_empty_line();
    holds_empty_line_ = false;
    undecoded_.clear();
    utf16_.reset();
    line_number_ = 0;
}

} // namespace idisp::panel
