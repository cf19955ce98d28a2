#include "idisp/protocols/topway/double.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/date_time.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/sim/framed_double.hpp"

#include <map>

namespace idisp::sim {
namespace {

constexpr std::string_view tail = "\xCC\x33\xC3\x3C";
constexpr std::size_t string_size = 128;
constexpr std::string_view events =
    "key PAGE ID [pressed|released], touch X Y [pressed|released], value ADDRESS N, text ADDRESS TEXT";

/// The size of the variable at an address, or 0 if none starts there.
std::size_t width_at(std::uint32_t address) {
    const std::uint32_t bank = address >> 16;
    const std::size_t width = bank <= 1 ? string_size : bank == 2 ? 4 : bank == 3 ? 8 : bank == 8 ? 2 : 0;
    return width != 0 && address % width == 0 ? width : 0;
}

/// The length of a command's parameters. For a string, of its address.
std::optional<std::size_t> parameter_length(std::uint8_t code) {
    static const std::map<std::uint8_t, std::size_t> lengths{
        {0x30, 0}, {0x31, 0}, {0x32, 0}, {0x9B, 0}, {0x5F, 1}, {0x70, 2}, {0x42, 4}, {0x43, 4},
        {0x3E, 4}, {0x45, 4}, {0x49, 4}, {0x7A, 5}, {0x3D, 6}, {0x9C, 6}, {0x44, 8}, {0x48, 12}};
    const auto found = lengths.find(code);
    return found != lengths.end() ? std::optional(found->second) : std::nullopt;
}

Bytes big_endian(std::int64_t value, std::size_t width) {
    Bytes bytes;
    append_number(bytes, static_cast<std::uint64_t>(value), width, ByteOrder::big);
    return bytes;
}

Bytes with_nul(ByteView text) {
    Bytes bytes = to_bytes(text);
    bytes.push_back(0);
    return bytes;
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
        if (event.size() < 3 || event.size() > 4 || (event[0] != "key" && event[0] != "touch"))
            throw unknown_event(event, events);
        const bool key = event[0] == "key";
        Bytes data = big_endian(parse_int(event[1], 0, 65535, key ? "the page" : "x"), 2);
        append(data, big_endian(parse_int(event[2], 0, key ? 255 : 65535, key ? "the key" : "y"), key ? 1 : 2));
        const Words phases{"pressed", "released"};
        for (std::size_t phase = 0; phase < phases.size(); ++phase)
            if (event.size() == 3 || choose(event[3], phases, "phase") == phase)
                send(low_byte((key ? 0x79 : 0x73) - phase), data, now);
    }

    [[nodiscard]] Json state() const override {
        Json values = Json::object();
        Json texts = Json::object();
        for (const auto& [address, bytes] : state_.variables) {
            if (width_at(address) == string_size)
                texts.add(format_text("0x{:06X}", address), charset_.decode(ByteView(bytes).first(bytes.size() - 1)));
            else
                values.add(format_text("0x{:06X}", address), read_signed(bytes, 0, bytes.size(), ByteOrder::big));
        }
        return Json::object({{"protocol", "topway"},
                             {"page", state_.page},
                             {"backlight", state_.backlight},
                             {"beeps", state_.beeps},
                             {"values", values},
                             {"texts", texts}});
    }

private:
    struct State {
        int page = 0;
        int backlight = 0x3F;
        int beeps = 0;
        std::map<std::uint32_t, Bytes> variables;
    };

    void restart(Time /*now*/) override { state_ = {}; }

    void enter(const Words& event, Time now) {
        const auto address = static_cast<std::uint32_t>(parse_int(event[1], 0, 0x08FFFF, "the address"));
        const std::size_t width = width_at(address);
        if (width == 0 || (width == string_size) != (event[0] == "text"))
            throw bad_input(format_text("no {} variable starts at 0x{:06X}", event[0], address),
                            "see the addresses in docs/winstar-topway.md");
        const auto max = static_cast<std::int64_t>(~std::uint64_t{0} >> (65 - 8 * std::min<std::size_t>(width, 8)));
        const Bytes content = width == string_size
                                  ? with_nul(charset_.encode(event[2]))
                                  : big_endian(parse_integer(event[2], -max - 1, max, "the value"), width);
        if (content.size() > string_size)
            throw bad_input("a TOPWAY string has at most 127 bytes", "shorten it");
        state_.variables[address] = content;
        Bytes data = big_endian(address, 4);
        append(data, content);
        send(0x77, data, now);
    }

    std::size_t consume(ByteView input, Time now) override {
        if (input[0] != 0xAA)
            return 1;
        if (input.size() < 2)
            return 0;
        auto length = parameter_length(input[1]);
        if (length && input[1] == 0x42) {
            const std::size_t end = as_text(input).find('\0', 6);
            if (end == std::string_view::npos && input.size() < 6 + string_size)
                return 0;
            length = end < 6 + string_size ? std::optional(end - 1) : std::nullopt;
        }
        if (length && input.size() < 2 + *length + tail.size())
            return 0;
        const bool whole = length && as_text(input.subspan(2 + *length)).starts_with(tail);
        const bool done = whole && carry_out(input[1], input.subspan(2, *length), now);
        if (acknowledges_)
            reply(as_bytes(done ? ":>" : "!>"), now);
        return whole ? 2 + *length + tail.size() : 1;
    }

    bool carry_out(std::uint8_t code, ByteView data, Time now) {
        switch (code) {
        case 0x30:
        case 0x31:
            return send(code, with_nul(as_bytes(code == 0x30 ? "Topway HMT Ready" : "1.06")), now);
        case 0x32:
            return send(code, big_endian(state_.page, 2), now);
        case 0x70:
            return set(state_.page, read_u16(data, 0, ByteOrder::big), 999);
        case 0x5F:
            return set(state_.backlight, data[0], 0x3F);
        case 0x7A:
            if (data[0] == 0xFF)
                hazards().emplace_back("a buzzer count of FF never stops");
            state_.beeps += data[0];
            return true;
        case 0x9B:
        case 0x9C:
            return use_clock(data, now);
        default:
            return use_variable(code, data, now);
        }
    }

    static bool set(int& setting, int value, int max) {
        setting = value <= max ? value : setting;
        return value <= max;
    }

    bool use_clock(ByteView data, Time now) {
        if (data.empty()) {
            const DateTime t =
                DateTime::from(clock_.to_time() + std::chrono::floor<std::chrono::seconds>(now - clock_set_at_));
            return send(0x9B,
                        Bytes{low_byte(t.year - 2000), low_byte(t.month), low_byte(t.day), low_byte(t.hour),
                              low_byte(t.minute), low_byte(t.second)},
                        now);
        }
        const DateTime time{2000 + data[0], data[1], data[2], data[3], data[4], data[5]};
        if (time.valid()) {
            clock_ = time;
            clock_set_at_ = now;
        }
        return time.valid();
    }

    bool use_variable(std::uint8_t code, ByteView data, Time now) {
        const std::uint32_t address = read_u32(data, 0, ByteOrder::big);
        const std::size_t width = code == 0x42 || code == 0x43 ? string_size : code <= 0x3E ? 2 : code <= 0x45 ? 4 : 8;
        if (width_at(address) != width)
            return false;
        if (data.size() > 4) {
            state_.variables[address] = to_bytes(data.subspan(4));
            return true;
        }
        const auto found = state_.variables.find(address);
        return send(code, found != state_.variables.end() ? found->second : Bytes(width == string_size ? 1 : width),
                    now);
    }

    bool send(std::uint8_t code, ByteView data, Time now) {
        Bytes frame{0xAA, code};
        append(frame, data);
        append(frame, as_bytes(tail));
        reply(frame, now);
        return true;
    }

    Charset charset_;
    bool acknowledges_;
    State state_;
    DateTime clock_;
    Time clock_set_at_;
};

} // namespace

std::unique_ptr<Device> make_topway(LineSettings line, Charset charset, bool acknowledges, Time start) {
    return std::make_unique<TopwayDouble>(std::move(line), std::move(charset), acknowledges, start);
}

} // namespace idisp::sim
