#pragma once

#include "idisp/protocols/intelligent/sim/board.hpp"

#include <memory>

/// The firmware's commands on the PC port, written from the documents and the recordings. They share no code
/// with the flasher's codec.
namespace idisp::sim {

/// A command that the firmware is inside of.
class RunningCommand {
public:
    /// What the command blocks on.
    enum class Need : std::uint8_t {
        line,     ///< Up to a CR, or 128 bytes.
        hex_pair, ///< Two bytes, or a CR.
        spare_cr, ///< The one non-blocking read after hex data.
        time,     ///< Nothing: it prints without end.
        nothing,  ///< It has ended.
    };

    virtual ~RunningCommand() = default;
    [[nodiscard]] virtual Need need() const = 0;

    /// Goes on with the bytes that were needed, CR included.
    virtual void resume(std::string_view input) = 0;
};

std::unique_ptr<RunningCommand> start_bitmap(Board& board);
std::unique_ptr<RunningCommand> start_config(Board& board);

/// Null if the report is over already, as it is unless the store is blank.
std::unique_ptr<RunningCommand> start_bitmap_report(Board& board, bool with_pixels);
void report_screens(Board& board);
void delete_bitmaps(Board& board);

/// The number at the start of the line, or 0. Like the firmware, it keeps only the low 16 bits.
int leading_number(std::string_view line);

/// The value of a pair's leading hex digits. None for a lone CR.
std::optional<std::uint8_t> hex_pair_value(std::string_view pair);

/// A line as the firmware sees it: its last byte, CR or not, is cut off.
inline std::string_view without_end(std::string_view line) {
    return line.substr(0, line.size() - 1);
}

} // namespace idisp::sim
