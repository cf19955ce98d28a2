#include "idisp/protocols/intelligent/transfers.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::intelligent {
namespace {

/// How much may pile up in the 8192-byte ring during an erase; the rest is for the write that follows it.
constexpr std::size_t most_during_erase = 7168;

/// The hex digits that fill a bitmap's first `sectors` sectors.
constexpr std::size_t digits_in(std::size_t sectors) {
    return 2 * (sectors * sector_size - bitmap_header_size);
}

class BitmapTransfer {
public:
    BitmapTransfer(Connection& connection, Size size, std::string_view text, std::size_t sent)
        : connection_(connection), size_(size), header_(encode_header(size).size()), text_(text), sent_(sent) {}

    BitmapNumber run(const BytesSent& on_sent) {
        if (sent_ == 0)
            send_size();
        while (!number_) {
            hear(never);
            connection_.throw_if_timed_out("it was ready for the bitmap");
        }
        while (sent_ < text_.size()) {
            // Until the first sector is written, a deleted bitmap's header would show through.
            if (connection_.observer().stop_requested() && sent_ - header_ >= digits_in(1))
                give_up(interrupted());
            const bool ring_full =
                erases_ > writes_ && sent_ - header_ + chunk_size > digits_in(erases_) + most_during_erase;
            const Time room = ring_full ? never : connection_.drained(most_queued);
            if (!hear(room) && connection_.now() >= room)
                on_sent(send(chunk_size));
            connection_.throw_if_timed_out("it had erased a sector");
        }
        await_confirmation();
        return *number_;
    }

private:
    /// A full store says so straight after accepting the command, and would read the size as commands.
    void send_size() {
        const Timing& timing = connection_.timing();
        const Time deadline = connection_.now() + times(timing.byte, 100) + timing.margin * 3 / 2 + timing.lag;
        while (hear(deadline) || connection_.now() < deadline) {
        }
        if (connection_.observer().stop_requested()) { // the number is spent, so the smallest bitmap gets it
            size_ = {1, 1};
            text_ = "1\r1\r0001";
            header_ = encode_header(size_).size();
            replaced_ = true;
        }
        send(header_);
    }

    /// The CR after the pixels is held back. A display that has lost a digit then waits, where it would
    /// otherwise take the CR for that digit and store the shifted pixels as whole.
    void await_confirmation() {
        const Timing& timing = connection_.timing();
        // On a network, silence may be the network's.
        const Duration patience = timing.is_uneven() ? timing.timeout : std::min(timing.timeout, 2s + 2 * timing.erase);
        while (!written_ && connection_.quiet_for() < (erases_ > writes_ ? timing.timeout : patience))
            hear(never);
        if (!written_ && counts_bytes_ && writes_ < static_cast<std::size_t>(sectors_for(size_)))
            give_up({Status::timeout, "the display did not get all of the bitmap's pixels",
                     "bytes are being lost on the way: check the display's wiring, then run the command again"});
        if (!written_) // it has everything, and a firmware may insist on the CR
            connection_.send("\r");
        while (!written_) {
            hear(never);
            connection_.throw_if_timed_out("it confirmed the bitmap");
        }
        if (replaced_)
            throw interrupted().after(spent());
    }

    std::size_t send(std::size_t most) {
        const std::string_view part = text_.substr(sent_, most);
        connection_.send(part);
        sent_ += part.size();
        return part.size();
    }

    bool hear(Time deadline) {
        const auto reply = connection_.listen(deadline);
        if (!reply)
            return false;
        const std::vector<int>& numbers = reply->numbers;
        if (reply->kind == ReplyKind::bitmap_ready) {
            // An earlier run's `bitmap` has a size before we have sent one, or has read our word as its width.
            if (connection_.presumes() && (sent_ == 0 || (numbers[1] != size_.width && numbers[2] == size_.width)))
                throw OutOfStep();
            connection_.confirm();
            number_ = static_cast<BitmapNumber>(numbers[0]);
            if (Size{numbers[1], numbers[2]} != size_)
                give_up({Status::refused,
                         format_text("the display took a {} bitmap for {}x{}", to_text(size_), numbers[1], numbers[2]),
                         "bytes are being changed on the way: check the display's wiring and --baud"});
        } else if (reply->kind == ReplyKind::bitmap_written && sent_ == text_.size()) {
            written_ = true;
        } else if (reply->kind == ReplyKind::bitmap_cut) {
            give_up({Status::refused, "the display saw the bitmap end early",
                     "bytes are being changed on the way: check the display's wiring, then run the command again"});
        } else if (shows_lack_of_room(*reply)) {
            connection_.abandon();
            throw StoreRefusal(Status::refused, full_store().after(spent()).what(), full_store().hint());
        } else {
            throw_if_ended(*reply, "the bitmap");
            erases_ += reply->kind == ReplyKind::erase ? 1 : 0;
            writes_ += reply->kind == ReplyKind::flash_write ? 1 : 0;
            counts_bytes_ = counts_bytes_ || reply->kind == ReplyKind::bitmap_progress;
        }
        return true;
    }

    /// The digits that do not fit the store would be read as commands, 128 at each poll. The first erase tells where
    /// the bitmap starts, and so lets us stop long before that.
    [[nodiscard]] bool shows_lack_of_room(const Reply& reply) const {
        if (reply.kind != ReplyKind::erase || erases_ > 0)
            return reply.kind == ReplyKind::store_overrun;
        const int first_sector = reply.numbers[0] / sector_size;
        return first_sector + sectors_for(size_) - 1 > last_bitmap_sector;
    }

    [[noreturn]] void give_up(const Error& error) {
        connection_.abandon();
        throw error.after(spent());
    }

    [[nodiscard]] std::string spent() const {
        return format_text("bitmap number {} is used up and not usable", number_of(number_.value_or(BitmapNumber{})));
    }

    Connection& connection_;
    Size size_;
    std::size_t header_;
    std::string_view text_;
    std::size_t sent_;
    std::optional<BitmapNumber> number_;
    std::size_t erases_ = 0;
    std::size_t writes_ = 0;
    bool counts_bytes_ = false;
    bool written_ = false;
    bool replaced_ = false;
};

} // namespace

BitmapNumber transfer_bitmap(Connection& connection, Size size, std::string_view text, std::size_t sent,
                             const BytesSent& on_sent) {
    return BitmapTransfer(connection, size, text, sent).run(on_sent);
}

} // namespace idisp::intelligent
