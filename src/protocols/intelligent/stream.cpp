#include "idisp/protocols/intelligent/stream.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"

namespace idisp::intelligent {
namespace {

constexpr std::string_view blanks = " \t\r\n";

class StreamParser {
public:
    explicit StreamParser(Source& source) : source_(source), text_(source.text()) {}

    Stream parse() {
        Stream stream;
        for (skip_blanks(); at_ < text_.size(); skip_blanks()) {
            Command& command = stream.emplace_back();
            command.verb = static_cast<Verb>(word("command", verb_words));
            if (command.verb == Verb::bitmap)
                command.bitmap = bitmap();
            else if (command.verb == Verb::config)
                command.config = config();
        }
        if (stream.empty())
            fail("there is no command in the file", "`idisp config compile` and `idisp bitmap convert` write streams");
        return stream;
    }

private:
    Bitmap bitmap() {
        const Size size{number("a bitmap's width", 1, 65535), number("a bitmap's height", 1, 65535)};
        if (sectors_for(size) > bitmap_sectors)
            fail(format_text("a {} bitmap is larger than the display's store", to_text(size)), "make it smaller");
        const Bytes pixels = hex(static_cast<std::size_t>(size.area()) * 2, "a " + to_text(size) + " bitmap");
        return {size, decode_raw(pixels)};
    }

    Config config() {
        Config screens(static_cast<std::size_t>(number("the number of screens", 1, max_config_screens)));
        int sectors = 0;
        for (Screen& screen : screens) {
            word("line", {"screen"});
            for (int left = number("the number of objects", 0, 65535); left > 0; --left)
                screen.push_back(object());
            sectors += sectors_for(screen);
            if (sectors > screen_sectors)
                fail(format_text("the screens outgrow the display's {} sectors here", screen_sectors),
                     "use fewer screens or objects");
        }
        return screens;
    }

    Object object() {
        Object result;
        result.type = static_cast<ObjectType>(word("object type", type_names) + 1);
        result.id = static_cast<ObjectId>(number("an id", 0, 65535));
        const Point start{number("Xstart", 0, 65535), number("Ystart", 0, 65535)};
        const Point end{number("Xend", 0, 65535), number("Yend", 0, 65535)};
        result.box = Rect::at(start, {end.x - start.x, end.y - start.y});
        const auto length = static_cast<std::size_t>(number("the length of an object's data", 0, max_object_data));
        if (length > 0)
            result.data = hex(length, "this " + name_of(result.type));
        return result;
    }

    std::size_t word(std::string_view what, const Words& choices) {
        const std::string_view text = line(what);
        return located([&] { return choose(text, choices, what); });
    }

    int number(std::string_view what, int min, int max) {
        const std::string_view text = line(what);
        return located([&] { return parse_int(text, min, max, what); });
    }

    Bytes hex(std::size_t bytes, const std::string& owner) {
        const std::string_view text = line("hex data");
        const auto end_of_digits = std::find_if(text.begin(), text.end(), [](char c) { return hex_digit(c) < 0; });
        const auto digits = static_cast<std::size_t>(end_of_digits - text.begin());
        if (digits < 2 * bytes && digits < text.size()) {
            start_ += digits;
            fail("this is not a hex digit", "hex data is 0 to 9 and A to F, with nothing between");
        }
        if (digits < 2 * bytes || (digits > 2 * bytes && digits == text.size()))
            fail(format_text("{} needs {} hex digits, but there are {}", owner, 2 * bytes, digits),
                 "correct the data or the size in front of it");
        at_ = start_ + 2 * bytes; // the CR after data is optional
        return from_hex(text.substr(0, 2 * bytes)).value_or(Bytes());
    }

    std::string_view line(std::string_view what) {
        skip_blanks();
        if (at_ == text_.size())
            fail(format_text("the stream ends after this; still to come: {}", what),
                 "the file is cut short: a display would wait for ever");
        start_ = at_;
        while (at_ < text_.size() && text_[at_] != '\r' && text_[at_] != '\n')
            ++at_;
        return trim(text_.substr(start_, at_ - start_));
    }

    /// Calls `read`, and gives any error of it the position of the current line.
    template <typename Read>
    auto located(Read read) -> decltype(read()) {
        try {
            return read();
        } catch (const Error& error) {
            fail(error.what(), error.hint());
        }
    }

    void skip_blanks() { at_ = std::min(text_.find_first_not_of(blanks, at_), text_.size()); }

    [[noreturn]] void fail(std::string message, std::string hint) {
        source_.fail(static_cast<Offset>(start_), std::move(message), std::move(hint));
    }

    Source& source_;
    std::string_view text_;
    std::size_t at_ = 0;
    std::size_t start_ = 0;
};

} // namespace

const std::string& word_of(Verb verb) {
    return verb_words.at(static_cast<std::size_t>(verb));
}

std::string encode_header(Size bitmap) {
    return format_text("{}\r{}\r", bitmap.width, bitmap.height);
}

std::string encode_header(const Screen& screen) {
    return format_text("screen\r{}\r", screen.size());
}

std::string encode_header(const Object& object) {
    return format_text("{}\r{}\r{}\r{}\r{}\r{}\r{}\r", name_of(object.type), number_of(object.id), object.box.x,
                       object.box.y, object.box.right(), object.box.bottom(), object.data.size());
}

std::string encode(const Command& command) {
    std::string text = word_of(command.verb) + '\r';
    if (command.verb == Verb::bitmap)
        text += encode_header(command.bitmap.size()) + to_hex(encode_raw(command.bitmap.pixels())) + '\r';
    if (command.verb == Verb::config)
        text += format_text("{}\r", command.config.size());
    for (const Screen& screen : command.config) {
        text += encode_header(screen);
        for (const Object& object : screen)
            text += encode_header(object) + to_hex(object.data) + '\r';
    }
    return text;
}

std::string encode(const Stream& stream) {
    std::string text;
    for (const Command& command : stream)
        text += encode(command);
    return text;
}

bool looks_like_stream(std::string_view text) {
    const std::string start = lower_case(trim(text).substr(0, 32));
    return std::any_of(verb_words.begin(), verb_words.end(),
                       [&](const std::string& word) { return start.starts_with(word); });
}

Stream parse_stream(Source& source) {
    source.check_encoding();
    return StreamParser(source).parse();
}

void refuse_overfilling(const Stream& stream) {
    int bitmaps = 0;
    int sectors = 0;
    for (const Command& command : stream) {
        if (command.verb == Verb::delete_bitmaps)
            bitmaps = sectors = 0;
        if (command.verb != Verb::bitmap)
            continue;
        sectors += sectors_for(command.bitmap.size());
        if (++bitmaps > max_bitmaps || sectors > bitmap_sectors)
            throw bad_input(format_text("the stream does not fit in the display's store: its first {} take {} sectors, "
                                        "and the store holds {} bitmaps in {}; nothing was sent",
                                        counted(static_cast<std::size_t>(bitmaps), "bitmap"), sectors, max_bitmaps,
                                        bitmap_sectors),
                            "use fewer or smaller images");
    }
}

Bytes encode_text(ObjectId label, ByteView text) {
    if (std::find(text.begin(), text.end(), '\r') != text.end())
        throw bad_input("the text has a CR in it, which would end the message", "remove it; LF starts a new line");
    Bytes message = to_bytes(format_text("s{} ", number_of(label)));
    if (const std::size_t room = max_text_message - message.size() - 1; text.size() > room)
        throw bad_input(format_text("the text has {} characters, and the display takes at most {} for label {}",
                                    text.size(), room, number_of(label)),
                        "shorten it, or spread it over two labels");
    append(message, text);
    message.push_back('\r');
    return message;
}

} // namespace idisp::intelligent
