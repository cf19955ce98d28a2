#include "idisp/live/text_lines.hpp"

#include "idisp/live/text_queue.hpp"

namespace idisp::live {

void TextLines::feed(ByteView bytes) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    for (const LineSplitter::Line& line : lines_.feed(as_text(bytes))) {
        std::string_view text = line.text;
        text.remove_prefix(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
        text.remove_suffix(text.ends_with('\r') ? 1 : 0);
        try {
            if (line.cut)
                throw bad_input("a line of thousands of characters is too long for the display",
                                "end each text with a newline");
            if (target_)
                accept_({*target_, std::string(text)});
            else if (!trim(text).empty())
                accept_(parse_text_line(text));
        } catch (const Error& error) {
            if (error.status() != Status::bad_input)
                throw;
            refuse_(error);
        }
    }
}

void TextLines::finish() {
    if (!lines_.partial().empty())
        feed(as_bytes("\n"));
}

} // namespace idisp::live
