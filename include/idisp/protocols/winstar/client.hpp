#pragma once

#include "idisp/protocols/common/framed_session.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/protocols/winstar/frames.hpp"

/// Requests and events in the frames of WINSTAR displays.
namespace idisp::winstar {

/// `order` is that of 16- and 32-bit fields and of text, which no vendor source confirms.
std::vector<Bytes> encode(const panel::Request& request, ByteOrder order);

struct Reply {
    Code code = Code::value;
    std::uint8_t error = 0;
};

/// Of a frame that `match` has accepted.
std::variant<Reply, panel::Event> decode(ByteView frame, ByteOrder order);

protocols::PlaceSpelling spelling();
std::unique_ptr<panel::Family> family(ByteOrder order, protocols::PlaceNames names = {});

} // namespace idisp::winstar
