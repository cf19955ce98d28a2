#pragma once

#include "idisp/protocols/common/dialect.hpp"
#include "idisp/protocols/winstar/frames.hpp"

/// Requests and events in the frames of WINSTAR displays.
namespace idisp::winstar {

/// `order` is that of 16- and 32-bit fields and of text, which no vendor source confirms.
std::vector<Bytes> encode(const protocols::Request& request, ByteOrder order);

struct Reply {
    Code code = Code::value;
    std::uint8_t error = 0;
};

/// Of a frame that `match` has accepted.
std::variant<Reply, panel::Event> decode(ByteView frame, ByteOrder order);

std::shared_ptr<const protocols::Dialect> dialect(ByteOrder order);

} // namespace idisp::winstar
