#pragma once

#include "idisp/protocols/common/dialect.hpp"
#include "idisp/protocols/topway/frames.hpp"

/// Requests and events in the frames of TOPWAY displays.
namespace idisp::topway {

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings);

Bytes encode(const protocols::Request& request, const Charset& charset);
/// `match` must have accepted the frame. No value if it is not an event.
std::optional<panel::Event> decode_event(ByteView frame, const Charset& charset);
/// What a variable holds, from the bytes that a frame has for it.
panel::Event decode_content(Address address, ByteView content, const Charset& charset);
DateTime decode_time(ByteView parameters);

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Charset charset);

} // namespace idisp::topway
