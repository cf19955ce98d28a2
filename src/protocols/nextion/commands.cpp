#include "idisp/protocols/nextion/commands.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::nextion {
namespace {

/// Some say that `addt` takes no more than 128.
constexpr std::size_t most_points_at_once = 120;
/// So that a command and the questions round it fit in the display's buffer of 1024 bytes.
constexpr std::size_t longest_command = 800;

bool is_name(const std::string& word) {
    constexpr std::size_t longest = 30;
    const auto is_allowed = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
    const bool starts_with_digit = !word.empty() && word[0] >= '0' && word[0] <= '9';
    return !word.empty() && word.size() <= longest && !starts_with_digit &&
           std::all_of(word.begin(), word.end(), is_allowed);
}

/// The bytes that the component is to hold. Three FF would end the command even within quotes, and so may three FE, so
/// the third becomes a question mark.
std::string stored_form(const std::string& text, const Charset& charset) {
    const std::string lines = replaced(replaced(text, "\r\n", "\n"), "\t", " ");
    std::string stored;
    for (const std::uint8_t byte : charset.encode(lines)) {
        if (byte < ' ' && byte != '\n')
            throw bad_input("the text has a control code, which a Nextion cannot show", "remove it");
        const bool would_end = byte >= 0xFE && stored.ends_with(std::string(2, static_cast<char>(byte)));
        if (byte == '\n')
            stored += '\r';
        stored += would_end ? '?' : static_cast<char>(byte);
    }
    // In Shift-JIS, Big5 and GBK, a character's second byte can be a backslash. We take it that the display reads byte
    // by byte. If it does not, the backslash that we add is left over, and must not meet a quote.
    const bool has_hidden_backslash = std::ranges::count(stored, '\\') > std::ranges::count(lines, '\\');
    if (has_hidden_backslash && contains(stored, "\""))
        throw bad_input("in this code page, the display might take the text's quote for its end",
                        "leave out the quote");
    return stored;
}

struct Encoder {
    const Charset& charset;

    std::vector<Bytes> operator()(const protocols::SetText& request) const {
        const Component component = Component::parse(request.target, true);
        const std::string stored = stored_form(request.text, charset);
        if (request.room && stored.size() > *request.room)
            throw bad_input(
                format_text("the text has {} bytes, and {} holds {}", stored.size(), request.target, *request.room),
                R"(shorten it, or raise its txt_maxl in the project and its "chars")");
        const std::string escaped = replaced(replaced(replaced(stored, "\\", "\\\\"), "\"", "\\\""), "\r\n", "\\r");
        if (escaped.size() > longest_command)
            throw bad_input(format_text("the text takes more than the {} bytes of a command", longest_command),
                            "shorten it");
        return {command(format_text("{}=\"{}\"", component.wire_name(), escaped))};
    }

    std::vector<Bytes> operator()(const protocols::SetValue& request) const {
        const Component component = Component::parse(request.target, false);
        if (!std::in_range<std::int32_t>(request.value))
            throw bad_input(format_text("{} does not fit in the 32 bits of {}", request.value, request.target),
                            format_text("give a number from {} to {}", INT32_MIN, INT32_MAX));
        return {command(format_text("{}={}", component.wire_name(), request.value))};
    }

    std::vector<Bytes> operator()(const protocols::SetGraph& request) const {
        const std::vector<int> numbers = parse_numbers(request.target, true);
        const std::string waveform = format_text("{},{}", numbers[1], numbers[2]);
        std::vector<Bytes> frames{command("cle " + waveform)};
        for (std::span rest(request.points); !rest.empty();) {
            const std::span block = rest.first(std::min(rest.size(), most_points_at_once));
            frames.push_back(command(format_text("addt {},{}", waveform, block.size())));
            frames.emplace_back();
            for (const std::int16_t point : block)
                frames.back().push_back(low_byte(point));
            rest = rest.subspan(block.size());
        }
        return frames;
    }

    std::vector<Bytes> operator()(const protocols::ShowPage& request) const {
        protocols::check_page(request, highest_page, "a Nextion");
        return {command(format_text("page {}", request.page))};
    }

    std::vector<Bytes> operator()(const protocols::SetBrightness& request) const {
        return {command(format_text("dim={}", request.percent))};
    }

    std::vector<Bytes> operator()(protocols::DeviceState state) const {
        if (state != protocols::DeviceState::display)
            throw bad_input("a Nextion has no such state", "`idisp send state display` wakes it");
        return {command("sleep=0")};
    }

    std::vector<Bytes> operator()(const protocols::Buzz& /*request*/) const {
        throw bad_input("a Nextion has no buzzer", "let the project sound one when a value changes");
    }

    std::vector<Bytes> operator()(const protocols::SetClock& /*request*/) const {
        throw bad_input("idisp sets no clock in a Nextion", R"(give a text a "clock" in the file of names)");
    }
};

} // namespace

Component Component::parse(std::string_view spelt, bool is_text) {
    const Words common_attributes{"val", "txt", "pco", "bco", "pic"};
    Words parts = split(spelt, '.');
    const bool ends_with_attribute =
        parts.size() == 3 || (parts.size() == 2 && std::ranges::count(common_attributes, parts[1]) > 0);
    if (!ends_with_attribute)
        parts.emplace_back(is_text ? "txt" : "val");
    if (parts.size() < 2 || parts.size() > 3 || !std::all_of(parts.begin(), parts.end(), is_name))
        throw bad_input(format_text("{} is not a Nextion's component", quote(spelt)),
                        "write PAGE.COMPONENT, such as home.t0, or with an attribute home.t0.pco");
    if ((parts.back() == "txt") != is_text)
        throw bad_input(format_text("{} is {}", quote(spelt), is_text ? "a number" : "a text"),
                        is_text ? "set it as a value" : "set it as a text");
    return {.page = parts.size() == 3 ? parts[0] : "", .name = parts[parts.size() - 2], .attribute = parts.back()};
}

std::string Component::wire_name() const {
    return format_text("{}{}{}.{}", page, page.empty() ? "" : ".", name, attribute);
}

std::string Component::spelling() const {
    const std::string whole = wire_name();
    return attribute == "txt" || attribute == "val" ? whole.substr(0, whole.rfind('.')) : whole;
}

std::vector<int> parse_numbers(std::string_view spelt, bool has_channel) {
    const Words parts = split(spelt, ':');
    if (parts.size() != (has_channel ? 3U : 2U))
        throw bad_input(format_text("{} is not a {}", quote(spelt), has_channel ? "waveform" : "key"),
                        has_channel ? "write PAGE:ID:CHANNEL, such as 0:5:0" : "write PAGE:ID, such as 1:3");
    std::vector<int> numbers{parse_int(parts[0], 0, highest_page, "the page"), parse_int(parts[1], 0, 255, "the id")};
    if (has_channel)
        numbers.push_back(parse_int(parts[2], 0, 3, "the channel"));
    return numbers;
}

std::vector<Bytes> encode(const protocols::Request& request, const Charset& charset) {
    return std::visit(Encoder{charset}, request);
}

/// The first ends a mode in which the project reads the bytes itself. The last reaches a display that has an address.
Bytes greeting() {
    const std::string to_every_address = "\xFF\xFF";
    return concatenated(
        {command("DRAKJHSUYDGBNCJHGJKSHBDN"), command("connect"), command(to_every_address + "connect")});
}

std::string take_command(ByteView& frames) {
    std::string text(as_text(frames).substr(0, as_text(frames).find(terminator)));
    frames = frames.subspan(text.size() + terminator.size());
    return text;
}

Assignment Assignment::in(ByteView command) {
    const std::string_view text = as_text(command.first(command.size() - terminator.size()));
    const std::string_view value = text.substr(text.find('=') + 1);
    Assignment assignment{.variable = std::string(text.substr(0, text.find('='))), .reply = {}};
    Bytes& reply = assignment.reply;
    if (const std::optional<std::int64_t> number = to_integer(value)) {
        reply.push_back(low_byte(Code::number));
        append_number(reply, static_cast<std::uint64_t>(*number), 4, ByteOrder::little);
    } else {
        reply.push_back(low_byte(Code::text));
        for (std::size_t at = 1; at + 1 < value.size(); ++at) {
            const bool is_escaped = value[at] == '\\';
            at += is_escaped ? 1 : 0;
            append(reply, as_bytes(is_escaped && value[at] == 'r' ? "\r\n" : value.substr(at, 1)));
        }
        while (reply.back() == 0xFF) // they cannot be told from the terminator
            reply.pop_back();
    }
    append(reply, as_bytes(terminator));
    return assignment;
}

} // namespace idisp::nextion
