#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/panel/event.hpp"
#include "idisp/protocols/common/framing.hpp"

/// Nextion and TJC: commands in ASCII, and replies that start with a code. Both end with three FF.
namespace idisp::nextion {

enum class Code : std::uint8_t {
    success = 0x01,
    overflow = 0x24, ///< The codes below it are errors, apart from `success`.
    identity = 'c',  ///< The first letter of "comok".
    touch = 0x65,
    page = 0x66,
    position = 0x67,
    position_in_sleep = 0x68,
    text = 0x70,
    number = 0x71,
    asleep = 0x86,
    awake = 0x87,
    ready = 0x88,
    card_upgrade = 0x89,
    named_switch = 0x90, ///< This and the next three are printed by projects that are made for ESPHome.
    named_number = 0x91,
    named_text = 0x92,
    named_binary = 0x93,
    marker = 0xF0, ///< Our own. The display prints it when we ask it to.
    points_taken = 0xFD,
    points_awaited = 0xFE,
};

constexpr std::string_view terminator = "\xFF\xFF\xFF";
constexpr std::size_t longest_text = 1000;

Bytes command(std::string_view text);

/// Recognises what the display sends. A printed "q" in front of a touch makes it look just like a number, so the caller
/// says whether one may come.
protocols::Match match(ByteView bytes, bool awaits_number);

/// `match` must have accepted the frames that these take.
inline Code code_of(ByteView frame) {
    return static_cast<Code>(frame[0]);
}
bool is_error(ByteView frame);
bool tells_of_start(ByteView frame);
/// What stands between the code and the terminator.
ByteView content_of(ByteView frame);

struct Identity {
    std::string model;
    std::string firmware;
    std::optional<std::int64_t> flash_size;
};
/// Takes a frame such as "comok 1,101,NX4024T032_011R,52,61488,D264B8204F0E1828,16777216".
Identity decode_identity(ByteView frame);

/// Takes the reply to a `get`.
panel::Event decode_value(ByteView frame, const Charset& charset);
/// No value unless it reports a touch or an entry. An entry's place is the name that the project has printed.
std::optional<panel::Event> decode_event(ByteView frame, const Charset& charset);

} // namespace idisp::nextion
