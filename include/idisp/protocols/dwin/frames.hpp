#pragma once

#include "idisp/protocols/common/framing.hpp"

/// DWIN's DGUS II. A frame writes or reads words of 16 bits, and has its numbers with their high byte first.
namespace idisp::dwin {

/// These are all the system's words that idisp writes or reads. Others start updates, or erase the flash.
enum class Address : std::uint16_t {
    version = 0x000F,
    page = 0x0014,
    brightness = 0x0031,
    set_brightness = 0x0082,
    set_page = 0x0084,
    buzzer = 0x00A0,
    clear_curves = 0x0301, ///< The first of eight, two words apart.
    add_points = 0x0310,
    first_variable = 0x1000,
};

constexpr Address operator+(Address address, int words) {
    return static_cast<Address>(number_of(address) + words);
}

/// What a frame says, other than an OK.
struct Contents {
    Address address{};
    ByteView data;
};

/// A project decides whether its frames have a CRC.
struct Framing {
    bool has_crc = false;

    [[nodiscard]] Bytes write(Address address, ByteView data) const;
    [[nodiscard]] Bytes read(Address address, std::size_t words) const;
    /// A touch is reported just as a read is answered. So this starts one word in front of the variable, where no touch
    /// of it can start.
    [[nodiscard]] Bytes read_variable(Address address, std::size_t bytes) const;

    /// Recognises the display's frames.
    [[nodiscard]] protocols::Match match(ByteView bytes) const;
    /// Takes one of those. No value for an OK.
    [[nodiscard]] std::optional<Contents> report_in(ByteView frame) const;
    /// Takes one of ours. No value for a read.
    [[nodiscard]] std::optional<Contents> write_in(ByteView frame) const;
    /// The read that this is the reply to, or looks like it.
    [[nodiscard]] Bytes read_for(const Contents& report) const { return read(report.address, report.data.size() / 2); }
};

/// The data of a reply to `read_variable`, without the word in front.
inline ByteView variable_in(ByteView data) {
    return data.subspan(2);
}

/// "0x5000".
std::string spelling_of(Address address);

} // namespace idisp::dwin
