#include "idisp/protocols/nextion/sim/double.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/nextion/sim/flash.hpp"
#include "idisp/protocols/nextion/sim/user.hpp"

#include <algorithm>

namespace idisp::sim {
namespace nextion {
namespace {

constexpr std::size_t buffer_size = 1024;
constexpr std::string_view terminator = "\xFF\xFF\xFF";
constexpr Duration time_to_start = 1800ms; // a guess, as for the other displays
constexpr Duration time_to_load_a_page = 400ms;
constexpr Duration time_to_switch_baud = 50ms;

/// No value unless a Nextion has that rate.
std::optional<Baud> rate_in(std::string_view word) {
    constexpr std::array<int, 13> rates{2400,   4800,   9600,   19200,  31250,  38400, 57600,
                                        115200, 230400, 250000, 256000, 512000, 921600};
    const auto* found = std::find(rates.begin(), rates.end(), to_integer(word));
    return found != rates.end() ? std::optional(static_cast<Baud>(*found)) : std::nullopt;
}

/// The port, the buffer and the times. With real timing, commands wait in the buffer while a page loads.
class NextionDouble final : public Device {
public:
    NextionDouble(LineSettings line, Charset charset, Time start)
        : Device(std::move(line), {buffer_size, 0}, start), charset_(std::move(charset)), lasting_baud_(baud()) {}

    void set_project(const panel::Project& project) override { interpreter_.components.set_project(project); }
    [[nodiscard]] bool settled() const override { return port().on_wire() == 0 && port().ring().empty(); }

    void touch(Point point, Time now) override {
        emit({"touch", std::to_string(point.x), std::to_string(point.y)}, now);
    }

    void emit(const Words& event, Time now) override {
        advance(now);
        say(act_out(event, interpreter_, charset_), std::max(now, started_at_));
        if (event.front() == "page")
            busy_until_ = now + if_real(time_to_load_a_page);
    }

    [[nodiscard]] Json state() const override {
        Json state = Json::object({{"protocol", "nextion"},
                                   {"brightness", interpreter_.settings.at("dim")},
                                   {"asleep", interpreter_.settings.at("sleep") != 0},
                                   {"bkcmd", interpreter_.settings.at("bkcmd")},
                                   {"baud", number_of(baud())}});
        interpreter_.components.describe(state, charset_);
        flash_.describe(state);
        return state;
    }

private:
    /// The points that follow `addt`.
    struct Points {
        int id = 0;
        int channel = 0;
        std::int64_t left = 0;
    };

    [[nodiscard]] const Uart& port() const { return uart(Channel::pc); }
    [[nodiscard]] Duration if_real(Duration time) const { return pace() == Pace::real ? time : 0s; }
    void say(ByteView bytes, Time now) { uart(Channel::pc).transmit(bytes, now); }

    /// Without a whole project, it waits for an upload at 9600 baud.
    void restart(Time now) override {
        started_at_ = now + time_to_start;
        busy_until_ = {};
        command_.clear();
        points_.reset();
        interpreter_.restart();
        flash_.cut_off();
        set_baud(flash_.is_whole() ? lasting_baud_ : Baud{9600});
        if (!flash_.is_whole())
            return;
        say(ended({0, 0, 0}), started_at_);
        say(ended({0x88}), started_at_);
    }

    [[nodiscard]] Time next_step() const override {
        return std::min(port().next_arrival(), port().ring().empty() ? never : busy_until_);
    }

    void run_until(Time now) override {
        Uart& line = uart(Channel::pc);
        for (Time at = next_step(); at <= now; at = next_step()) {
            const std::size_t dropped_before = line.dropped();
            line.settle(at);
            if (line.dropped() > dropped_before && !std::exchange(has_overflowed_, true))
                say(ended({low_byte(Result::overflow)}), at);
            while (!line.ring().empty() && at >= busy_until_)
                hear(static_cast<std::uint8_t>(line.take(1)[0]), at);
        }
    }

    void hear(std::uint8_t byte, Time now) {
        has_overflowed_ = false;
        if (now < started_at_)
            return;
        if (flash_.is_uploading())
            return hear_upload(byte, now);
        if (points_)
            return hear_point(*points_, byte, now);
        command_ += static_cast<char>(byte);
        if (command_.ends_with(terminator)) {
            const std::string command = std::exchange(command_, "");
            conclude(carry_out(command.substr(0, command.size() - terminator.size()), now), now);
        } else if (command_.size() > buffer_size) {
            command_.clear();
            say(ended({low_byte(Result::overflow)}), now);
        }
    }

    void hear_upload(std::uint8_t byte, Time now) {
        say(flash_.take(byte), now);
        if (flash_.is_whole())
            restart(now);
    }

    void hear_point(Points& points, std::uint8_t point, Time now) {
        interpreter_.components.add_point(points.id, points.channel, point);
        if (--points.left > 0)
            return;
        points_.reset();
        say(ended({0xFD}), now);
    }

    /// Sends the result if `bkcmd` asks for it.
    void conclude(Result result, Time now) {
        const int wanted_level = result == Result::done ? 1 : 2;
        if (result != Result::answered && (interpreter_.settings["bkcmd"] & wanted_level) != 0)
            say(ended({low_byte(result)}), now);
    }

    Result carry_out(const std::string& command, Time now) {
        const std::string verb = command.substr(0, command.find_first_of(" ="));
        const std::string rest = command.substr(std::min(verb.size() + 1, command.size()));
        if (command == "connect" || command == "\xFF\xFF"
                                               "connect") {
            const std::string identity =
                format_text("comok 1,30601-0,NX3224T024_011R,163,61488,0000000000000001,{}", Flash::capacity);
            say(ended(to_bytes(identity)), now);
            return Result::answered;
        }
        if (interpreter_.settings["sleep"] != 0 && !Interpreter::works_in_sleep(command))
            return Result::answered;
        if (verb == "bauds" || verb == "dims")
            hazards().push_back(verb + " has changed a lasting setting");
        if (verb == "whmi-wri" || verb == "whmi-wris")
            return begin_upload(split(rest, ','), verb == "whmi-wris", now);
        if (verb == "baud" || verb == "bauds")
            return change_baud(rest, verb == "bauds");
        return flash_.is_whole() ? run_in_project(command, now) : Result::bad_instruction;
    }

    Result run_in_project(const std::string& command, Time now) {
        constexpr std::string_view add_points = "addt ";
        if (command == "rest") {
            restart(now);
            return Result::answered;
        }
        if (command.starts_with(add_points))
            return await_points(split(command.substr(add_points.size()), ','), now);
        interpreter_.settings["baud"] = number_of(baud());
        Bytes output;
        const Result result = interpreter_.carry_out(command, output);
        say(output, now);
        if (result == Result::done && (command.starts_with("page ") || command.starts_with("dp=")))
            busy_until_ = now + if_real(time_to_load_a_page);
        return result;
    }

    Result change_baud(const std::string& word, bool lasts) {
        const std::optional<Baud> rate = rate_in(word);
        if (!rate)
            return Result::bad_baud;
        set_baud(*rate);
        if (lasts)
            lasting_baud_ = *rate;
        return Result::done;
    }

    Result await_points(const Words& parameters, Time now) {
        if (parameters.size() != 3)
            return Result::bad_parameter_count;
        const auto number = [&](std::size_t at) {
            return static_cast<int>(std::clamp<std::int64_t>(to_integer(parameters[at]).value_or(-1), -1, 9999));
        };
        const Points points{.id = number(0), .channel = number(1), .left = number(2)};
        if (!interpreter_.components.has_waveform(points.id, points.channel) || points.left < 1 || points.left > 1024)
            return Result::bad_waveform;
        points_ = points;
        say(ended({0xFE}), now);
        return Result::answered;
    }

    Result begin_upload(const Words& parameters, bool may_skip, Time now) {
        if (parameters.size() != 3)
            return Result::bad_parameter_count;
        const std::int64_t size = to_integer(parameters[0]).value_or(0);
        if (size < 1 || std::cmp_greater(size, Flash::capacity))
            return Result::bad_name;
        if (const Result result = change_baud(parameters[1], false); result != Result::done)
            return result;
        flash_.begin_upload(static_cast<std::size_t>(size), may_skip);
        say(Bytes{0x05}, now + time_to_switch_baud);
        return Result::answered;
    }

    Charset charset_;
    Interpreter interpreter_;
    Flash flash_;
    Baud lasting_baud_;
    std::string command_; ///< What has come of the next one.
    std::optional<Points> points_;
    bool has_overflowed_ = false;
    Time started_at_ = Time::min();
    Time busy_until_;
};

} // namespace
} // namespace nextion

std::unique_ptr<Device> make_nextion(LineSettings line, Charset charset, Time start) {
    return std::make_unique<nextion::NextionDouble>(std::move(line), std::move(charset), start);
}

} // namespace idisp::sim
