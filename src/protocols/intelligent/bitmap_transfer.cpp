#include "idisp/protocols/intelligent/transfers.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::intelligent {
namespace {

/// The display reads nothing while it erases a sector. Its buffer holds 8192 bytes and silently drops any more, so we
/// pause once this many have piled up. The rest of the room is for what arrives while it then writes the sector.
constexpr std::size_t most_during_erase = 7168;

/// The hex digits that fill a bitmap's first `sectors` sectors.
constexpr std::size_t digits_in(std::size_t sectors) {
    return 2 * (sectors * sector_size - bitmap_header_size);
}

class BitmapTransfer {
public:
    BitmapTransfer(PcPort& pc_port, Size size, std::string_view text, std::size_t sent)
        : pc_port_(pc_port), size_(size), header_size_(encode_header(size).size()), text_(text), sent_(sent) {}

    BitmapNumber run(const BytesSent& on_sent) {
        if (sent_ == 0)
            send_size();
        while (!number_) {
            hear(never);
            pc_port_.throw_if_timed_out("it was ready for the bitmap");
        }
        while (sent_ < text_.size()) {
            // Do not stop before the first sector is full. It would not be written, and so would still show the header
            // of a deleted bitmap.
            if (pc_port_.observer().stop_requested() && digits_sent() >= digits_in(1))
                give_up(interrupted());
            const Time send_at = next_chunk_might_overflow() ? never : pc_port_.drained(most_queued);
            const bool heard = hear(send_at);
            if (!heard && pc_port_.now() >= send_at)
                on_sent(send(chunk_size));
            pc_port_.throw_if_timed_out("it had erased a sector");
        }
        await_confirmation();
        return *number_;
    }

private:
    [[nodiscard]] std::size_t digits_sent() const { return sent_ - header_size_; }
    [[nodiscard]] bool is_erasing() const { return erases_ > writes_; }

    [[nodiscard]] bool next_chunk_might_overflow() const {
        const std::size_t digits_read = digits_in(erases_); // it erases a sector once it has read that sector's digits
        return is_erasing() && digits_sent() + chunk_size > digits_read + most_during_erase;
    }

    /// If the store is full, the display says so straight after accepting the command, and would then read the size as
    /// commands. So this listens for a moment first.
    void send_size() {
        const Timing& timing = pc_port_.timing();
        const Time deadline = pc_port_.now() + times(timing.byte, 100) + timing.margin * 3 / 2 + timing.lag;
        while (hear(deadline) || pc_port_.now() < deadline) {
        }
        // The command cannot be ended without using up a bitmap number. To stop, send the smallest bitmap instead.
        if (pc_port_.observer().stop_requested()) {
            size_ = {1, 1};
            text_ = "1\r1\r0001";
            header_size_ = encode_header(size_).size();
            replaced_by_one_pixel_ = true;
        }
        send(header_size_);
    }

    /// The CR after the pixels is held back. A display that has lost a digit then waits, where it would
    /// otherwise take the CR for that digit and store the shifted pixels as whole.
    void await_confirmation() {
        const Timing& timing = pc_port_.timing();
        // On a network, silence may only mean that the bytes are held up, so wait for the whole timeout.
        const Duration patience = timing.is_uneven() ? timing.timeout : std::min(timing.timeout, 2s + 2 * timing.erase);
        while (!written_ && pc_port_.quiet_for() < (is_erasing() ? timing.timeout : patience))
            hear(never);
        // A firmware that does not log its progress may not log its writes either, so then their count proves nothing.
        const bool lacks_sectors = logs_progress_ && writes_ < static_cast<std::size_t>(sectors_for(size_));
        if (!written_ && lacks_sectors)
            give_up({Status::timeout, "the display did not get all of the bitmap's pixels",
                     "bytes are being lost on the way: check the display's wiring, then run the command again"});
        if (!written_) // no digit is known to be lost, and another firmware may be waiting for the CR
            pc_port_.send("\r");
        while (!written_) {
            hear(never);
            pc_port_.throw_if_timed_out("it confirmed the bitmap");
        }
        if (replaced_by_one_pixel_)
            throw interrupted().after(used_up_number());
    }

    std::size_t send(std::size_t most) {
        const std::string_view part = text_.substr(sent_, most);
        pc_port_.send(part);
        sent_ += part.size();
        return part.size();
    }

    /// Handles the next line, and returns whether there was one.
    bool hear(Time deadline) {
        const auto reply = pc_port_.listen(deadline);
        if (!reply)
            return false;
        const std::vector<int>& numbers = reply->numbers;
        if (reply->kind == ReplyKind::bitmap_ready) {
            const Size echoed{numbers[1], numbers[2]};
            if (pc_port_.presumes() && is_from_earlier_run(echoed))
                throw OutOfStep();
            pc_port_.confirm();
            number_ = static_cast<BitmapNumber>(numbers[0]);
            if (echoed != size_)
                give_up(
                    {Status::refused,
                     format_text("the display took a {} bitmap for {}x{}", to_text(size_), echoed.width, echoed.height),
                     "bytes are being changed on the way: check the display's wiring and --baud"});
        } else if (reply->kind == ReplyKind::bitmap_written && sent_ == text_.size()) {
            written_ = true;
        } else if (reply->kind == ReplyKind::bitmap_cut) {
            give_up({Status::refused, "the display saw the bitmap end early",
                     "bytes are being changed on the way: check the display's wiring, then run the command again"});
        } else if (shows_lack_of_room(*reply)) {
            pc_port_.abandon();
            throw StoreRefusal(Status::refused, full_store().after(used_up_number()).what(), full_store().hint());
        } else {
            throw_if_ended(*reply, "the bitmap");
            if (reply->kind == ReplyKind::erase)
                ++erases_;
            else if (reply->kind == ReplyKind::flash_write)
                ++writes_;
            else if (reply->kind == ReplyKind::bitmap_progress)
                logs_progress_ = true;
        }
        return true;
    }

    /// Whether this size shows that the display is inside an earlier run's `bitmap` command. Either we have not sent a
    /// size yet, or the display has read our command's word as the width, and our width as the height.
    [[nodiscard]] bool is_from_earlier_run(Size echoed) const {
        return sent_ == 0 || (echoed.width != size_.width && echoed.height == size_.width);
    }

    /// The display writes a bitmap until the store ends, and reads the remaining digits as commands, 128 at each poll.
    /// The first erase shows where the bitmap starts, so we can stop at the first sector if it will not fit.
    [[nodiscard]] bool shows_lack_of_room(const Reply& reply) const {
        if (reply.kind != ReplyKind::erase || erases_ > 0)
            return reply.kind == ReplyKind::store_overrun;
        const int first_sector = reply.numbers[0] / sector_size;
        return first_sector + sectors_for(size_) - 1 > last_bitmap_sector;
    }

    [[noreturn]] void give_up(const Error& error) {
        pc_port_.abandon();
        throw error.after(used_up_number());
    }

    [[nodiscard]] std::string used_up_number() const {
        return format_text("bitmap number {} is used up and not usable", number_of(number_.value_or(BitmapNumber{})));
    }

    PcPort& pc_port_;
    Size size_;
    std::size_t header_size_;
    std::string_view text_;
    std::size_t sent_;
    std::optional<BitmapNumber> number_;
    std::size_t erases_ = 0;
    std::size_t writes_ = 0;
    bool logs_progress_ = false;
    bool written_ = false;
    bool replaced_by_one_pixel_ = false;
};

} // namespace

BitmapNumber transfer_bitmap(PcPort& pc_port, Size size, std::string_view text, std::size_t sent,
                             const BytesSent& on_sent) {
    return BitmapTransfer(pc_port, size, text, sent).run(on_sent);
}

} // namespace idisp::intelligent
