#pragma once

#include "idisp/protocols/common/dialect.hpp"
#include "idisp/protocols/winstar/frames.hpp"

/// Requests and events in the frames of WINSTAR displays.
namespace idisp::winstar {

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings);

/// `order` is the byte order of 16- and 32-bit fields and of text. It is a choice because no vendor source confirms it.
std::vector<Bytes> encode(const protocols::Request& request, ByteOrder order);

struct Reply {
    Code code = Code::value;
    std::uint8_t error = 0;
};

/// `match` must have accepted the frame.
std::variant<Reply, panel::Event> decode(ByteView frame, ByteOrder order);

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, ByteOrder order);

Error no_graphs();

} // namespace idisp::winstar
