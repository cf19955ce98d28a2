#include "idisp/protocols/winstar/double.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/sim/framed_double.hpp"

#include <map>

namespace idisp::sim {
namespace {

class WinstarDouble final : public FramedDouble {
public:
    WinstarDouble(LineSettings line, ByteOrder order, Time start)
        : FramedDouble(std::move(line), start), order_(order) {}

    void emit(const Words& event, Time now) override {
        const std::string kind = event.empty() ? "" : event[0];
        const bool is_page = kind == "page" && event.size() == 2;
        const bool is_value = kind == "value" && event.size() == 3;
        const bool is_text = kind == "text" && event.size() == 3;
        if (!is_page && !is_value && !is_text)
            throw unknown_event(event, "page N, value ID N, text ID TEXT");
        const int number = parse_int(event[1], 0, 65535, is_page ? "the page" : "the id");
        const int event_code = is_page ? 1 : is_text ? 2 : 3;
        Bytes payload{low_byte(event_code)};
        append_number(payload, static_cast<std::uint64_t>(number), 2, order_);
        if (is_page) {
            state_.page = number;
        } else if (is_value) {
            const int value = parse_int(event[2], INT32_MIN, INT32_MAX, "the value");
            append_number(payload, static_cast<std::uint64_t>(value), 4, order_);
            state_.values[key(state_.page, number)] = value;
        } else {
            const Bytes text = charset().encode(event[2]);
            if (text.size() > 100)
                throw bad_input("a WINSTAR text has at most 50 UTF-16 units", "shorten it");
            append(payload, text);
            state_.buffers[key(state_.page, number)] = text;
        }
        send('E', payload, now);
    }

    [[nodiscard]] Json state() const override {
        Json values = Json::object();
        Json texts = Json::object();
        Json buffers = Json::object();
        for (const auto& [target, value] : state_.values)
            values.add(target, value);
        // A buffer holds a text or a clock. Only the project knows which, so each is given as text and in hex.
        for (const auto& [target, bytes] : state_.buffers) {
            texts.add(target, charset().decode(bytes));
            buffers.add(target, to_hex(bytes));
        }
        return Json::object({{"protocol", "winstar"},
                             {"page", state_.page},
                             {"state", state_.displaying ? "display" : "config"},
                             {"brightness", state_.brightness},
                             {"beeps", state_.beeps},
                             {"values", values},
                             {"texts", texts},
                             {"buffers", buffers}});
    }

private:
    struct State {
        int page = 0;
        bool displaying = true;
        int brightness = 100;
        int beeps = 0;
        std::map<std::string, std::int64_t> values;
        std::map<std::string, Bytes> buffers;
    };

    static std::string key(int page, int object) { return format_text("{}:{}", page, object); }
    [[nodiscard]] Charset charset() const { return Charset(order_ == ByteOrder::little ? "UTF-16LE" : "UTF-16BE"); }

    void clear() override { state_ = {}; }

    /// A command is 'S', its whole length, a code, the data, and two bytes of CRC. Noise is skipped a byte at a time.
    std::size_t consume(ByteView input, Time now) override {
        if (input[0] != 'S' || (input.size() > 1 && input[1] < 5))
            return 1;
        if (input.size() < 2 || input.size() < input[1])
            return 0;
        const std::size_t length = input[1];
        if (modbus_crc(input.first(length - 2)) != read_u16(input, length - 2, ByteOrder::little))
            return 1;
        const bool done = carry_out(input[2], input.subspan(3, length - 5));
        send('R', Bytes{input[2], low_byte(done ? 0 : 1)}, now);
        return length;
    }

    bool carry_out(std::uint8_t code, ByteView data) {
        const auto target = [&] { return key(read_u16(data, 0, order_), read_u16(data, 2, order_)); };
        if (code == 0x03 && data.size() == 8)
            state_.values[target()] = read_signed(data, 4, 4, order_);
        else if (code == 0x05 && data.size() >= 4 && data.size() <= 104)
            state_.buffers[target()] = to_bytes(data.subspan(4));
        else if (code == 0x06 && data.size() == 1 && data[0] <= 100)
            state_.brightness = data[0];
        else if (code == 0x07 && data.size() == 3)
            state_.beeps += data[0];
        else if (code == 0x08 && data.size() == 1 && !state_.displaying)
            state_.page = data[0];
        else if (code == 0x20 && data.size() == 1 && data[0] <= 1)
            state_.displaying = data[0] == 1;
        else
            return false;
        return true;
    }

    void send(std::uint8_t header, ByteView payload, Time now) {
        Bytes frame{header, low_byte(payload.size() + 4)};
        append(frame, payload);
        append_number(frame, modbus_crc(frame), 2, ByteOrder::little);
        reply(frame, now);
    }

    ByteOrder order_;
    State state_;
};

} // namespace

std::unique_ptr<Device> make_winstar(LineSettings line, ByteOrder order, Time start) {
    return std::make_unique<WinstarDouble>(std::move(line), order, start);
}

} // namespace idisp::sim
