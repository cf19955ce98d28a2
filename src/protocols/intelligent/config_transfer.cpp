#include "idisp/protocols/intelligent/transfers.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

namespace idisp::intelligent {
namespace {

/// The display prints each object's header back. This echo takes longer than a short object takes to arrive, so the
/// display's buffer would overflow if we did not stay within a few objects of the echoes.
constexpr std::size_t most_objects_ahead = 4;

/// Data up to this long arrives, with its CR, while the display is still printing the echo.
constexpr std::size_t longest_short_data = 24;

/// Whether the display may write a full sector, and erase the next, as it stores the header of an object that starts
/// `offset` bytes into its screen.
bool header_may_fill_sector(int offset) {
    const int in_sector = offset % sector_size;
    return in_sector == 0 || in_sector + object_header_size >= sector_size;
}

std::vector<int> expected_echo(const Object& object) {
    const Rect& box = object.box;
    return {number_of(object.type), number_of(object.id), box.x, box.y, box.right(),
            box.bottom(),           count_of(object.data)};
}

class ConfigTransfer {
public:
    ConfigTransfer(PcPort& pc_port, Duration margin, const BytesSent& on_sent)
        : pc_port_(pc_port), margin_(margin), on_sent_(on_sent) {}

    void run(const Config& config) {
        if (pc_port_.observer().stop_requested()) { // a count of 0 is refused before anything is erased
            pc_port_.abandon();
            throw interrupted().after("the screens are as they were");
        }
        try {
            pc_port_.send(format_text("{}\r", config.size()));
            for (const Screen& screen : config) {
                await_echoes(most_objects_ahead - 1);
                pc_port_.send(encode_header(screen));
                int offset = screen_header_size;
                for (const Object& object : screen) {
                    send(object, offset);
                    offset += object_header_size + count_of(object.data);
                }
            }
            all_sent_ = true;
            while (!written_)
                wait("it confirmed the screens");
        } catch (const Error& error) {
            if (!ended_ && error.status() != Status::port)
                pc_port_.abandon();
            throw error.after("the screens on the display stay damaged until they are sent again in full");
        }
    }

private:
    void send(const Object& object, int offset) {
        if (pc_port_.observer().stop_requested()) {
            await_echoes(0);
            throw interrupted();
        }
        await_echoes(most_objects_ahead - 1);
        unechoed_.push_back(&object);
        const std::string header = encode_header(object);
        const std::string digits = to_hex(object.data);
        // A network may separate even short data from its header, so that it arrives after the echo. So there every
        // object is sent like a long one: the header, then the data once the header has been echoed, and no CR.
        if (object.data.size() <= longest_short_data && !pc_port_.timing().is_uneven()) {
            pc_port_.send(header + digits + '\r');
        } else {
            pc_port_.send(header);
            await_echoes(0);
            // The display logs an erase, but that line may reach us too late. So work out where one may come.
            if (header_may_fill_sector(offset))
                expect_erase();
            send_without_cr(digits);
        }
        on_sent_(header.size() + digits.size());
    }

    /// After the last digit the display looks just once for the CR, and drops up to two bytes that it finds. A CR that
    /// came late would be taken for the next object's type. The next object, if it came early, would lose two letters.
    /// So no CR is sent, and nothing else until that look must be over: until the data is through plus `margin_`, or
    /// until `Timing::erase` has passed if a sector was written.
    ///
    /// This is still safe if a network takes the pause away. The display has been idle since the echo and keeps up with
    /// the line, so its look is over before two more bytes can arrive. Only an erase keeps it busy for longer.
    void send_without_cr(std::string_view digits) {
        while (!digits.empty()) {
            const std::string_view chunk = digits.substr(0, chunk_size);
            pause(pc_port_.drained(most_queued));
            pc_port_.send(chunk);
            digits.remove_prefix(chunk.size());
        }
        // If this was the last object, the display confirms the screens during the pause, and `hear` must accept that.
        all_sent_ = true;
        pause(pc_port_.drained() + margin_);
        all_sent_ = false;
    }

    /// The display reads nothing during an erase, and does not log when one ends. So assume the longest.
    void expect_erase() { erase_ends_ = pc_port_.now() + pc_port_.timing().erase; }

    /// Listens until the deadline, or until an expected erase is over if that is later.
    void pause(Time deadline) {
        while (hear(std::max(deadline, erase_ends_)) || pc_port_.now() < std::max(deadline, erase_ends_)) {
        }
    }

    void await_echoes(std::size_t most_left) {
        while (hear(pc_port_.now())) { // read what has come already, so that an error stops the sending at once
        }
        while (unechoed_.size() > most_left)
            wait("it had echoed an object");
    }

    void wait(std::string_view waiting_for) {
        hear(never);
        pc_port_.throw_if_timed_out(waiting_for);
    }

    std::optional<Reply> hear(Time deadline) {
        if (written_ && pc_port_.now() >= deadline)
            return std::nullopt;
        auto reply = pc_port_.listen(deadline);
        if (!reply || written_)
            return reply;
        if (reply->kind == ReplyKind::object_echo) {
            check_echo(reply->numbers);
            erase_ends_ = {};
        } else if (reply->kind == ReplyKind::flash_write && reply->numbers[0] > sector_size - 2 * object_header_size) {
            expect_erase(); // the sector is as good as full, so the next one may be erased now
        } else if (reply->kind == ReplyKind::config_written && all_sent_ && unechoed_.empty()) {
            written_ = ended_ = true;
        } else {
            ended_ = ends_command(reply->kind);
            throw_if_ended(*reply, "the screens");
        }
        return reply;
    }

    void check_echo(const std::vector<int>& echo) {
        if (unechoed_.empty() || echo != expected_echo(*unechoed_.front()))
            throw Error(Status::refused, "the display echoed an object that is not the one sent",
                        "bytes are being changed on the way: check the display's wiring and --baud, then run the "
                        "command again");
        unechoed_.pop_front();
    }

    PcPort& pc_port_;
    Duration margin_;
    const BytesSent& on_sent_;
    std::deque<const Object*> unechoed_;
    Time erase_ends_;
    bool all_sent_ = false;
    bool written_ = false; ///< The display has confirmed the screens.
    bool ended_ = false;   ///< The display has left the command, with or without an error.
};

} // namespace

void transfer_config(PcPort& pc_port, const Config& config, Duration margin, const BytesSent& on_sent) {
    ConfigTransfer(pc_port, margin, on_sent).run(config);
}

} // namespace idisp::intelligent
