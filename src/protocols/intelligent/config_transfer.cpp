#include "idisp/protocols/intelligent/transfers.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

namespace idisp::intelligent {
namespace {

/// The echo of a header takes longer than a short object, so unchecked sending would overflow the ring.
constexpr std::size_t most_objects_ahead = 4;

/// Data up to this long arrives, with its CR, while the display is still printing the echo.
constexpr std::size_t longest_short_data = 24;

/// Whether storing the header of an object that starts here in its screen may fill a sector.
bool header_may_fill_sector(int offset) {
    const int in_sector = offset % sector_size;
    return in_sector == 0 || in_sector + object_header_size >= sector_size;
}

class ConfigTransfer {
public:
    ConfigTransfer(Connection& connection, Duration margin, const BytesSent& on_sent)
        : connection_(connection), margin_(margin), on_sent_(on_sent) {}

    void run(const Config& config) {
        if (connection_.observer().stop_requested()) { // a count of 0 is refused before anything is erased
            connection_.abandon();
            throw interrupted().after("the screens are as they were");
        }
        try {
            connection_.send(format_text("{}\r", config.size()));
            for (const Screen& screen : config) {
                await_echoes(most_objects_ahead - 1);
                connection_.send(encode_header(screen));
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
                connection_.abandon();
            throw error.after("the screens on the display stay damaged until they are sent again in full");
        }
    }

private:
    void send(const Object& object, int offset) {
        if (connection_.observer().stop_requested()) {
            await_echoes(0);
            throw interrupted();
        }
        await_echoes(most_objects_ahead - 1);
        unechoed_.push_back(&object);
        const std::string header = encode_header(object);
        const std::string digits = to_hex(object.data);
        // A network may cut short data off from its header, so that it too arrives after the echo.
        if (object.data.size() <= longest_short_data && !connection_.timing().is_uneven()) {
            connection_.send(header + digits + '\r');
        } else {
            connection_.send(header);
            await_echoes(0);
            if (header_may_fill_sector(offset)) // the line that tells so may be late
                expect_erase();
            send_without_cr(digits);
        }
        on_sent_(header.size() + digits.size());
    }

    /// After the last digit the display makes one non-blocking read to drop the CR. A CR that is still on its
    /// way would become the next object's type, and the next object, if it came early, would lose two letters.
    /// So no CR is sent, and nothing else until that read must be over. If a network takes that pause away, it is still
    /// safe: the display is idle since the echo, and so makes its read before the line can bring two more bytes.
    void send_without_cr(std::string_view digits) {
        for (; !digits.empty(); digits.remove_prefix(std::min(chunk_size, digits.size()))) {
            pause(connection_.drained(most_queued));
            connection_.send(digits.substr(0, chunk_size));
        }
        all_sent_ = true; // as far as the display may tell: after the last object it confirms during this pause
        pause(connection_.drained() + margin_);
        all_sent_ = false;
    }

    /// The display does not tell when an erase ends.
    void expect_erase() { deaf_until_ = connection_.now() + connection_.timing().erase; }

    void pause(Time deadline) {
        while (hear(std::max(deadline, deaf_until_)) || connection_.now() < std::max(deadline, deaf_until_)) {
        }
    }

    void await_echoes(std::size_t most_left) {
        while (hear(connection_.now())) { // an error stops the sending at once
        }
        while (unechoed_.size() > most_left)
            wait("it had echoed an object");
    }

    void wait(std::string_view waiting_for) {
        hear(never);
        connection_.throw_if_timed_out(waiting_for);
    }

    std::optional<Reply> hear(Time deadline) {
        if (written_ && connection_.now() >= deadline)
            return std::nullopt;
        auto reply = connection_.listen(deadline);
        if (!reply || written_)
            return reply;
        if (reply->kind == ReplyKind::object_echo) {
            check_echo(reply->numbers);
            deaf_until_ = {};
        } else if (reply->kind == ReplyKind::flash_write && reply->numbers[0] > sector_size - 2 * object_header_size) {
            expect_erase();
        } else if (reply->kind == ReplyKind::config_written && all_sent_ && unechoed_.empty()) {
            written_ = ended_ = true;
        } else {
            ended_ = ends_command(reply->kind);
            throw_if_ended(*reply, "the screens");
        }
        return reply;
    }

    void check_echo(const std::vector<int>& echo) {
        const Object* object = unechoed_.empty() ? nullptr : unechoed_.front();
        if (object == nullptr ||
            echo != std::vector{number_of(object->type), number_of(object->id), object->box.x, object->box.y,
                                object->box.right(), object->box.bottom(), count_of(object->data)})
            throw Error(Status::refused, "the display echoed an object that is not the one sent",
                        "bytes are being changed on the way: check the display's wiring and --baud, then run the "
                        "command again");
        unechoed_.pop_front();
    }

    Connection& connection_;
    Duration margin_;
    const BytesSent& on_sent_;
    std::deque<const Object*> unechoed_;
    Time deaf_until_;
    bool all_sent_ = false;
    bool written_ = false;
    bool ended_ = false;
};

} // namespace

void transfer_config(Connection& connection, const Config& config, Duration margin, const BytesSent& on_sent) {
    ConfigTransfer(connection, margin, on_sent).run(config);
}

} // namespace idisp::intelligent
