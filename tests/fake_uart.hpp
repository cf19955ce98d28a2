#pragma once

#include <cstdint>
#include <string>

/// Makes a pty pass for a USB UART in front of the real libserialport, so that no real port is ever opened.
namespace idisp::test {

/// How `sp_open` behaves, whichever version is installed.
enum class Libserialport : std::uint8_t {
    v0_1_1, ///< Takes no lock, and turns HUPCL on.
    v0_1_2, ///< Fails unless it can lock its own descriptor, sets TIOCEXCL, and turns HUPCL off.
};

struct FakeUart {
    Libserialport library = Libserialport::v0_1_1;
    std::string usb_folder; ///< Holds the files that sysfs has for a USB device.
};

FakeUart& fake_uart();

} // namespace idisp::test
