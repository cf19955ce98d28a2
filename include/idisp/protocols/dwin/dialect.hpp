#pragma once

#include "idisp/protocols/common/dialect.hpp"
#include "idisp/protocols/dwin/frames.hpp"

/// Requests and events in the frames of DWIN displays.
namespace idisp::dwin {

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings);

constexpr int highest_page = 0x7FFF;
constexpr int curve_channels = 8;
/// In bytes. With the word in front of it, it can be read in one frame.
constexpr std::size_t longest_text = 240;

/// Throws unless a variable of this many bytes can be there.
Address parse_address(std::string_view spelt, std::size_t bytes);

struct Number {
    Address address{};
    std::size_t bytes = 2;

    /// Reads ADDRESS or ADDRESS:32.
    static Number parse(std::string_view spelt);
    [[nodiscard]] std::string spelling() const { return spelling_of(address) + (bytes == 4 ? ":32" : ""); }
};

std::vector<Bytes> encode(const protocols::Request& request, Framing framing, const Charset& charset);
/// Takes the bytes of a field, which may have more behind the text's end.
std::string decode_text(ByteView field, const Charset& charset);

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Framing framing,
                                                        Charset charset);

} // namespace idisp::dwin
