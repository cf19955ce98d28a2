#pragma once

#include "idisp/families/framed_session.hpp"
#include "idisp/families/names.hpp"
#include "idisp/panels/winstar.hpp"

/// Requests and events in the frames of WINSTAR displays.
namespace idisp::families::winstar {

using namespace panels::winstar;

/// `order` is that of 16- and 32-bit fields and of text, which no vendor source confirms.
std::vector<Bytes> encode(const live::Request& request, ByteOrder order);

struct Reply {
    Code code = Code::value;
    std::uint8_t error = 0;
};

/// Of a frame that `match` has accepted.
std::variant<Reply, live::Event> decode(ByteView frame, ByteOrder order);

PlaceSpelling spelling();
std::unique_ptr<live::Family> family(ByteOrder order, PlaceNames names = {});

} // namespace idisp::families::winstar
