#pragma once

#include "idisp/base/time.hpp"
#include "idisp/protocols/intelligent/content.hpp"

/// How long sending takes, on a board with the counted times at 115200 baud.
namespace idisp::intelligent {

/// In the time of one pixel on the wire. Each bitmap waits for a poll of 2.55 s, which is as long as 7300 pixels take.
std::int64_t bitmap_cost(Size size);
/// Likewise for sending an object and reading it back.
constexpr std::int64_t object_cost = 40;

Duration upload_time(Size size);
/// Of a deploy to an empty display, with its checks.
Duration first_deploy_time(const Content& content);

} // namespace idisp::intelligent
