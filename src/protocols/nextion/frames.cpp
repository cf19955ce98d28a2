#include "idisp/protocols/nextion/frames.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::nextion {
namespace {

using protocols::Match;

constexpr std::size_t touch_length = 7;

/// For a frame whose terminator starts at `end`. A number may have FF in it, so the first three do not always end one.
Match ending_at(ByteView bytes, std::size_t end) {
    for (std::size_t at = end; at < end + terminator.size(); ++at) {
        if (at >= bytes.size())
            return Match::incomplete();
        if (bytes[at] != 0xFF)
            return Match::noise();
    }
    return Match::frame(end + terminator.size());
}

/// The same, where the last byte is 1 for a press and 0 for a release.
Match ending_with_phase(ByteView bytes, std::size_t end) {
    return bytes.size() >= end && bytes[end - 1] > 1 ? Match::noise() : ending_at(bytes, end);
}

/// Every touch has a byte that is none, so a stray letter in front of one cannot make it part of a text.
bool belongs_to_text(std::uint8_t byte) {
    return byte >= ' ' || byte == '\r' || byte == '\n' || byte == '\t';
}

Match match_text(ByteView bytes) {
    for (std::size_t at = 1; at <= longest_text + 1; ++at) {
        if (const Match end = ending_at(bytes, at); end.kind != Match::Kind::noise)
            return end;
        if (!belongs_to_text(bytes[at]))
            break;
    }
    return Match::noise();
}

Match match_identity(ByteView bytes) {
    constexpr std::string_view start = "comok ";
    return start.starts_with(as_text(bytes).substr(0, start.size())) ? match_text(bytes) : Match::noise();
}

Match match_position(ByteView bytes) {
    constexpr std::uint8_t highest_upper_byte = 7; // no screen has more than 2047 pixels
    for (const std::size_t at : {1U, 3U})
        if (at < bytes.size() && bytes[at] > highest_upper_byte)
            return Match::noise();
    return ending_with_phase(bytes, 6);
}

/// A code, a name with a NUL, and the value.
Match match_named(ByteView bytes) {
    constexpr std::size_t longest_name = 64;
    const auto belongs_to_name = [](std::uint8_t byte) {
        return std::isalnum(byte) != 0 || byte == '_' || byte == '.';
    };
    std::size_t at = 1;
    while (at < bytes.size() && at <= longest_name && belongs_to_name(bytes[at]))
        ++at;
    if (at == bytes.size())
        return Match::incomplete();
    if (at == 1 || bytes[at++] != 0)
        return Match::noise();
    if (code_of(bytes) != Code::named_text)
        return ending_at(bytes, at + (code_of(bytes) == Code::named_number ? 4 : 1));
    while (at < bytes.size() && at <= longest_text && belongs_to_text(bytes[at]))
        ++at;
    return at < bytes.size() && bytes[at] != 0 ? Match::noise() : ending_at(bytes, at + 1);
}

Match match_number(ByteView bytes, bool awaits_number) {
    const Match number = ending_at(bytes, 5);
    const bool ends_with_touch = number.length > 0 && match(bytes.subspan(1), false).length == touch_length &&
                                 code_of(bytes.subspan(1)) == Code::touch;
    return ends_with_touch && !awaits_number ? Match::noise() : number;
}

std::string text_in(ByteView bytes, const Charset& charset) {
    return replaced(charset.decode(bytes), "\r\n", "\n");
}

panel::Event decode_named(ByteView frame, const Charset& charset) {
    const ByteView content = content_of(frame);
    const std::size_t name_length = as_text(content).find('\0');
    const ByteView value = content.subspan(name_length + 1);
    panel::Event event{.kind = panel::EventKind::value, .place = std::string(as_text(content.first(name_length)))};
    if (code_of(frame) == Code::named_text) {
        event.kind = panel::EventKind::text;
        event.text = text_in(value.first(value.size() - 1), charset);
    } else {
        event.value = value.size() == 1 ? value[0] : read_signed(value, 0, 4, ByteOrder::little);
    }
    return event;
}

} // namespace

Bytes command(std::string_view text) {
    return to_bytes(std::string(text).append(terminator));
}

Match match(ByteView bytes, bool awaits_number) {
    switch (code_of(bytes)) {
    case Code::touch:
        return ending_with_phase(bytes, touch_length - terminator.size());
    case Code::position:
    case Code::position_in_sleep:
        return match_position(bytes);
    case Code::page:
    case Code::marker:
        return ending_at(bytes, 2);
    case Code::number:
        return match_number(bytes, awaits_number);
    case Code::text:
        return match_text(bytes);
    case Code::identity:
        return match_identity(bytes);
    case Code::named_switch:
    case Code::named_number:
    case Code::named_text:
    case Code::named_binary:
        return match_named(bytes);
    case Code::asleep:
    case Code::awake:
    case Code::ready:
    case Code::card_upgrade:
    case Code::points_taken:
    case Code::points_awaited:
        return ending_at(bytes, 1);
    default:
        break;
    }
    if (bytes[0] == 0 && bytes.size() > 1 && bytes[1] == 0) // it starts with three zeros
        return bytes.size() > 2 && bytes[2] != 0 ? Match::noise() : ending_at(bytes, 3);
    return code_of(bytes) <= Code::overflow ? ending_at(bytes, 1) : Match::noise();
}

bool is_error(ByteView frame) {
    return code_of(frame) < Code::overflow && code_of(frame) != Code::success && content_of(frame).empty();
}

bool tells_of_start(ByteView frame) {
    return code_of(frame) == Code::ready || (frame[0] == 0 && !content_of(frame).empty());
}

ByteView content_of(ByteView frame) {
    return frame.subspan(1, frame.size() - 1 - terminator.size());
}

Identity decode_identity(ByteView frame) {
    Words fields = split(printable(as_text(content_of(frame))), ',');
    fields.resize(7);
    return {.model = fields[2], .firmware = fields[3], .flash_size = to_integer(fields[6])};
}

panel::Event decode_value(ByteView frame, const Charset& charset) {
    if (code_of(frame) == Code::text)
        return {.kind = panel::EventKind::text, .text = text_in(content_of(frame), charset)};
    return {.kind = panel::EventKind::value, .value = read_signed(frame, 1, 4, ByteOrder::little)};
}

std::optional<panel::Event> decode_event(ByteView frame, const Charset& charset) {
    const Code code = code_of(frame);
    if (code == Code::touch)
        return panel::Event{.kind = panel::EventKind::key, .id = frame[2], .page = frame[1], .pressed = frame[3] == 1};
    if (code == Code::position || code == Code::position_in_sleep)
        return panel::Event{.kind = panel::EventKind::touch,
                            .pressed = frame[5] == 1,
                            .position = Point{read_u16(frame, 1, ByteOrder::big), read_u16(frame, 3, ByteOrder::big)}};
    if (code >= Code::named_switch && code <= Code::named_binary)
        return decode_named(frame, charset);
    return std::nullopt;
}

} // namespace idisp::nextion
