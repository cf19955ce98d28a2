#include "idisp/protocols/topway/sim/double.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/date_time.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/sim/framed_double.hpp"
#include "idisp/protocols/topway/sim/memory.hpp"
#include "idisp/protocols/topway/sim/settings.hpp"

namespace idisp::sim {
namespace topway {
namespace {

constexpr std::string_view events =
    "key PAGE ID [pressed|released], touch X Y [pressed|released], page N, value ADDRESS N, text ADDRESS TEXT";

enum class Report : std::uint8_t {
    position_released = 0x72,
    position_pressed = 0x73,
    variable_entered = 0x77,
    key_released = 0x78,
    key_pressed = 0x79,
};

/// The text up to and including its first NUL. One is added if it has none.
Bytes with_nul(ByteView text) {
    Bytes bytes = to_bytes(as_text(text).substr(0, as_text(text).find('\0')));
    bytes.push_back(0);
    return bytes;
}

/// For a reply that repeats the question's parameters in front of its content. No value if there is no content.
std::optional<Bytes> with_parameters(ByteView parameters, const std::optional<Bytes>& content) {
    if (!content)
        return std::nullopt;
    Bytes both = to_bytes(parameters);
    append(both, *content);
    return both;
}

/// Throws unless the text is a signed number that fits in `width` bytes.
Bytes entered_number(std::string_view text, std::size_t width) {
    const std::size_t bits = 8 * width;
    const auto max = static_cast<std::int64_t>((std::uint64_t{1} << (bits - 1)) - 1);
    return big_endian(parse_integer(text, -max - 1, max, "the value"), width);
}

class TopwayDouble final : public FramedDouble {
public:
    TopwayDouble(LineSettings line, Charset charset, bool acknowledges, Time start)
        : FramedDouble(std::move(line), start), charset_(std::move(charset)), acknowledges_(acknowledges),
          clock_set_at_(start) {}

    void touch(Point point, Time now) override {
        emit({"touch", std::to_string(point.x), std::to_string(point.y)}, now);
    }

    void emit(const Words& event, Time now) override {
        if (event.size() == 3 && (event[0] == "value" || event[0] == "text"))
            return enter(event, now);
        if (event.size() == 2 && event[0] == "page") // it reports no change of page
            return settings_.turn_to(event[1]);
        if (event.size() < 3 || event.size() > 4 || (event[0] != "key" && event[0] != "touch"))
            throw unknown_event(event, events);
        press(event, now);
    }

    [[nodiscard]] Json state() const override {
        Json state = Json::object({{"protocol", "topway"}});
        settings_.describe(state);
        memory_.describe(state, charset_);
        flash_.describe(state);
        return state;
    }

private:
    /// A bitmap's bytes follow its frame.
    struct Upload {
        std::uint32_t address = 0;
        std::size_t length = 0;
        std::size_t received = 0;
    };

    void clear() override {
        settings_ = {};
        memory_ = {};
        bitmap_.reset();
    }

    void press(const Words& event, Time now) {
        const bool is_key = event[0] == "key";
        Bytes data = big_endian(parse_int(event[1], 0, 65535, is_key ? "the page" : "x"), 2);
        append(data, is_key ? big_endian(parse_int(event[2], 0, 255, "the key"), 1)
                            : big_endian(parse_int(event[2], 0, 65535, "y"), 2));
        const bool only_presses = event.size() == 4 && choose(event[3], {"pressed", "released"}, "phase") == 0;
        const bool only_releases = event.size() == 4 && !only_presses;
        const auto is_reported = [&](bool is_press) {
            return is_key ? settings_.reports_keys() : settings_.reports_position(is_press);
        };
        if (!only_releases && is_reported(true))
            report(is_key ? Report::key_pressed : Report::position_pressed, data, now);
        if (!only_presses && is_reported(false))
            report(is_key ? Report::key_released : Report::position_released, data, now);
    }

    void enter(const Words& event, Time now) {
        const auto address = static_cast<std::uint32_t>(parse_int(event[1], 0, 0x08FFFF, "the address"));
        const std::size_t width = width_at(address);
        const bool holds_text = width == string_size;
        if (width == 0 || holds_text != (event[0] == "text"))
            throw bad_input(format_text("no {} variable starts at 0x{:06X}", event[0], address),
                            "see the addresses in docs/names.md");
        const Bytes content = holds_text ? with_nul(charset_.encode(event[2])) : entered_number(event[2], width);
        if (content.size() > string_size)
            throw bad_input("a TOPWAY string has at most 127 bytes", "shorten it");
        memory_.fill(address, width, 1, content);
        Bytes data = big_endian(address, 4);
        append(data, content);
        report(Report::variable_entered, data, now);
    }

    std::size_t consume(ByteView input, Time now) override {
        if (bitmap_)
            return take_bitmap(*bitmap_, input.size(), now);
        const protocols::Match match = match_command(input);
        if (match.kind != protocols::Match::Kind::frame)
            return match.kind == protocols::Match::Kind::noise ? 1 : 0;
        const auto command = static_cast<Command>(input[1]);
        const bool is_done = carry_out(command, parameters_in(input.first(match.length)), now);
        if (!bitmap_) // a bitmap is acknowledged after its last byte
            acknowledge(is_done, now);
        return match.length;
    }

    std::size_t take_bitmap(Upload& bitmap, std::size_t available, Time now) {
        const std::size_t taken = std::min(available, bitmap.length - bitmap.received);
        bitmap.received += taken;
        if (bitmap.received == bitmap.length) {
            acknowledge(memory_.note_bitmap(bitmap.address, bitmap.length), now);
            bitmap_.reset();
        }
        return taken;
    }

    /// False if the command fails.
    bool carry_out(Command command, ByteView data, Time now) {
        const std::uint32_t address = data.size() >= 4 ? read_u32(data, 0, ByteOrder::big) : 0;
        const std::size_t count = data.size() >= 6 ? read_u16(data, 4, ByteOrder::big) : 0;
        const auto answer = [&](const std::optional<Bytes>& content) {
            if (content)
                reply(framed(low_byte(command), *content), now);
            return content.has_value();
        };
        switch (command) {
        case Command::handshake:
            return answer(with_nul(as_bytes("Topway HMT Ready")));
        case Command::version:
            return answer(with_nul(as_bytes("1.06")));
        case Command::current_page:
            return answer(big_endian(settings_.page(), 2));
        case Command::read_clock:
            return answer(time_at(now));
        case Command::set_clock:
            return set_clock(data, now);

        case Command::read_16:
            return answer(memory_.read(address, 2, 1));
        case Command::read_32:
            return answer(memory_.read(address, 4, 1));
        case Command::read_64:
            return answer(memory_.read(address, 8, 1));
        case Command::read_string:
            return answer(text_at(address));
        case Command::read_neighbours:
            return answer(with_parameters(data, memory_.read(address, width_at(address), data[4])));
        case Command::read_register:
            return answer(with_parameters(data, memory_.read_register(address)));
        case Command::read_flash:
            return answer(flash_.read(address, count));
        case Command::read_file: // there is no drive, so every file is blank
            return answer(UserFlash().read(0, count));

        case Command::write_16:
        case Command::write_32:
        case Command::write_64:
            return memory_.fill(address, data.size() - 4, 1, data.subspan(4));
        case Command::write_string:
            return memory_.fill(address, string_size, 1, data.subspan(4));
        case Command::fill_16:
        case Command::fill_32:
        case Command::fill_64:
            return memory_.fill(address, data.size() - 6, count, data.subspan(6));
        case Command::fill_strings:
            return memory_.fill(address, string_size, count, data.subspan(6));
        case Command::write_neighbours:
            return memory_.write(address, data[4], data.subspan(5));
        case Command::write_register:
            return memory_.write_register(address, data[4]);
        case Command::write_graph:
            return memory_.write_graph(address, data.subspan(6));
        case Command::append_to_graph:
            return memory_.append_to_graph(address, count, data.subspan(6));
        case Command::write_flash:
            return flash_.write(address, data.subspan(6));
        case Command::bitmap:
        case Command::packed_bitmap:
            return await_bitmap(address, read_u32(data, 4, ByteOrder::big));
        default:
            return change_setting(command, data);
        }
    }

    bool change_setting(Command command, ByteView data) {
        const bool is_done = settings_.apply(command, data);
        if (is_done && command == Command::buzzer && data[0] == 0xFF)
            hazards().emplace_back("a buzzer count of FF never stops");
        if (is_done && command == Command::erase_drive)
            hazards().emplace_back("the code E2 has erased the display's drive");
        return is_done;
    }

    bool await_bitmap(std::uint32_t address, std::size_t length) {
        constexpr std::size_t longest = 0x20000;
        if (length > 0 && length <= longest)
            bitmap_ = Upload{.address = address, .length = length};
        return bitmap_.has_value();
    }

    [[nodiscard]] std::optional<Bytes> text_at(std::uint32_t address) const {
        const std::optional<Bytes> padded = memory_.read(address, string_size, 1);
        return padded ? std::optional(with_nul(*padded)) : std::nullopt;
    }

    [[nodiscard]] Bytes time_at(Time now) const {
        const auto since_set = std::chrono::floor<std::chrono::seconds>(now - clock_set_at_);
        const DateTime t = DateTime::from(clock_.to_time() + since_set);
        return {low_byte(t.year - 2000), low_byte(t.month),  low_byte(t.day),
                low_byte(t.hour),        low_byte(t.minute), low_byte(t.second)};
    }

    bool set_clock(ByteView data, Time now) {
        const DateTime time{2000 + data[0], data[1], data[2], data[3], data[4], data[5]};
        if (time.valid()) {
            clock_ = time;
            clock_set_at_ = now;
        }
        return time.valid();
    }

    void acknowledge(bool is_done, Time now) {
        if (acknowledges_)
            reply(as_bytes(is_done ? ":>" : "!>"), now);
    }

    void report(Report code, ByteView data, Time now) { reply(framed(low_byte(code), data), now); }

    Charset charset_;
    bool acknowledges_;
    Settings settings_;
    Memory memory_;
    UserFlash flash_;
    std::optional<Upload> bitmap_;
    DateTime clock_;
    Time clock_set_at_;
};

} // namespace
} // namespace topway

std::unique_ptr<Device> make_topway(LineSettings line, Charset charset, bool acknowledges, Time start) {
    return std::make_unique<topway::TopwayDouble>(std::move(line), std::move(charset), acknowledges, start);
}

} // namespace idisp::sim
