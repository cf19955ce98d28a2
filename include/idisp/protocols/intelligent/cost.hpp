#pragma once

#include "idisp/base/time.hpp"
#include "idisp/protocols/intelligent/content.hpp"
#include "idisp/protocols/intelligent/reports.hpp"

/// How long sending takes, on a board with the counted times at 115200 baud.
namespace idisp::intelligent {

/// The time that sending an image of this size takes. The unit is the time of one pixel on the wire. Each bitmap that
/// the image needs also waits 2.55 s for the display to take its command, which is as long as 7300 pixels take.
std::int64_t bitmap_cost(Size size);
/// The time for sending an object and reading it back, in the same unit.
constexpr std::int64_t object_cost = 40;

/// How many of a bitmap's hex digits may be sent before the display has taken the command. Its buffer holds 8192 bytes
/// and silently drops any more. The command's word needs room too, and so does what arrives during the first replies.
constexpr std::size_t digits_ahead_of_poll = 7960;

Duration upload_time(Size size);
/// Of a deploy to an empty display, with its checks.
Duration first_deploy_time(const Content& content);
/// Of the uploads, the screens and their checks, on a display that shows this screen from this store.
Duration deploy_time(const Content& content, std::span<const std::optional<Slot>> uploads, const Screen& old_screen,
                     const BitmapReport& store);

} // namespace idisp::intelligent
