#include "idisp/protocols/dwin/double.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/sim/framed_double.hpp"
#include "idisp/protocols/dwin/double_memory.hpp"

namespace idisp::sim {
namespace dwin {
namespace {

constexpr std::uint8_t write_command = 0x82;
constexpr std::uint8_t read_command = 0x83;
constexpr std::size_t most_words = 0x7C;

constexpr std::uint32_t page_word = 0x0014;
constexpr std::uint32_t brightness_word = 0x0031;

/// What a write to these does on a real display.
const std::map<std::uint32_t, std::string_view> dangers{
    {0x0006, "updates the program"},         {0x0008, "writes the database in flash"},
    {0x000C, "changes the port's settings"}, {0x00AA, "writes pictures and fonts to flash"},
    {0x00FC, "halts the display"},           {0x00FE, "starts a download"}};

class DwinDouble final : public FramedDouble {
public:
    DwinDouble(LineSettings line, const protocols::DialectSettings& settings, Time start)
        : FramedDouble(std::move(line), start), charset_(settings.code_page.value_or(Charset("ASCII"))),
          has_crc_(settings.has_crc), acknowledges_(settings.acknowledges) {
        clear();
    }

    void set_project(const panel::Project& project) override { project_ = project; }

    void emit(const Words& event, Time now) override {
        if (event.size() == 2 && event[0] == "page") // it reports no change of page
            return store_word(page_word, parse_int(event[1], 0, 0xFFFF, "the page"));
        if (event.size() != 3 || (event[0] != "value" && event[0] != "text"))
            throw unknown_event(event, "page N, value ADDRESS[:32] N, text ADDRESS[:CHARS] TEXT");
        const Words place = split(event[1], ':');
        const auto address =
            static_cast<std::uint32_t>(parse_int(place.empty() ? "" : place[0], 0, 0xFFFF, "the address"));
        const std::optional<std::string> size = place.size() > 1 ? std::optional(place[1]) : std::nullopt;
        const Bytes entry = event[0] == "text" ? entered_text(event[2], size) : entered_number(event[2], size);
        memory_.write_variable(address, entry);
        send_words(address, (entry.size() + 1) / 2, now);
    }

    [[nodiscard]] Json state() const override {
        Json state = Json::object({{"protocol", "dwin"},
                                   {"page", read_u16(memory_.read(page_word, 2), 0, ByteOrder::big)},
                                   {"brightness", memory_.read(brightness_word, 2)[1]},
                                   {"beeps", beeps_}});
        memory_.describe(state, project_, charset_);
        return state;
    }

private:
    void clear() override {
        memory_ = {};
        memory_.store(0x000F, Bytes{0x45, 0x22}); // the versions of its GUI and its OS
        store_word(brightness_word, 100);
        beeps_ = 0;
    }

    void store_word(std::uint32_t address, int word) {
        memory_.store(address, Bytes{low_byte(word >> 8), low_byte(word)});
    }

    static Bytes entered_number(const std::string& text, const std::optional<std::string>& bits) {
        const std::size_t size = bits && choose(*bits, {"16", "32"}, "number of bits") == 1 ? 4 : 2;
        const std::int64_t limit = std::int64_t{1} << (8 * size);
        Bytes bytes;
        append_number(bytes, static_cast<std::uint64_t>(parse_integer(text, -limit / 2, limit - 1, "the value")), size,
                      ByteOrder::big);
        return bytes;
    }

    /// It has an end mark, unless it fills its field.
    [[nodiscard]] Bytes entered_text(const std::string& text, const std::optional<std::string>& chars) const {
        constexpr int longest = 2 * most_words;
        const auto room = static_cast<std::size_t>(chars ? parse_int(*chars, 1, longest, "the field's size") : longest);
        Bytes bytes = charset_.encode(text);
        if (bytes.size() > room)
            throw bad_input(format_text("the text has {} bytes, and its field {}", bytes.size(), room), "shorten it");
        if (bytes.size() + 1 == room)
            bytes.push_back(' ');
        bytes.resize(std::min(room, bytes.size() + 2), 0xFF);
        return bytes;
    }

    /// A frame is 5A A5, the length of the rest, a command, an address and more. One that is wrong gets no answer.
    std::size_t consume(ByteView input, Time now) override {
        if (input[0] != 0x5A || (input.size() > 1 && input[1] != 0xA5))
            return 1;
        if (input.size() < 3 || input.size() < 3U + input[2])
            return 0;
        const ByteView rest = input.subspan(3, input[2]);
        const std::size_t crc_size = has_crc_ ? 2 : 0;
        if (rest.size() >= 4 + crc_size && (!has_crc_ || modbus_crc(rest) == 0))
            carry_out(rest[0], read_u16(rest, 1, ByteOrder::big), to_bytes(rest.subspan(3, rest.size() - 3 - crc_size)),
                      now);
        return 3 + rest.size();
    }

    void carry_out(std::uint8_t command, std::uint32_t address, const Bytes& data, Time now) {
        if (command == read_command && data.size() == 1 && data[0] >= 1 && data[0] <= most_words)
            send_words(address, data[0], now);
        if (command != write_command)
            return;
        if (acknowledges_)
            send({write_command, 'O', 'K'}, now);
        for (std::size_t word = 0; 2 * word < data.size(); ++word)
            if (const auto danger = dangers.find((address + word) & 0xFFFF); danger != dangers.end())
                hazards().push_back(format_text("a write to 0x{:04X} {}", danger->first, danger->second));
        if (!write_setting(address, data, now))
            memory_.write_variable(address, data);
    }

    /// False if the address has none.
    bool write_setting(std::uint32_t address, const Bytes& data, Time now) {
        const std::string_view text = as_text(data);
        if (address == 0x0004 && text.starts_with("\x55\xAA\x5A\xA5"))
            start_again(now);
        else if (address == 0x0084 && data.size() == 4 && text.starts_with("\x5A\x01"))
            store_word(page_word, read_u16(data, 2, ByteOrder::big));
        else if (address == 0x0082)
            store_word(brightness_word, std::min<int>(data[0], 100));
        else if (address == 0x00A0)
            ++beeps_;
        else if (address == 0x0310 && text.starts_with("\x5A\xA5"))
            memory_.add_points(ByteView(data).subspan(2));
        else if (address > 0x0300 && address < 0x0310 && address % 2 == 1 && data == Bytes{0, 0})
            memory_.clear_curve((address - 0x0301) / 2);
        else
            return false;
        return true;
    }

    /// The reply to a read, and the report of a touch.
    void send_words(std::uint32_t address, std::size_t count, Time now) {
        Bytes rest{read_command, low_byte(address >> 8), low_byte(address), low_byte(count)};
        append(rest, memory_.read(address, 2 * count));
        send(rest, now);
    }

    void send(Bytes rest, Time now) {
        if (has_crc_)
            append_number(rest, modbus_crc(rest), 2, ByteOrder::little);
        reply(concatenated({{0x5A, 0xA5, low_byte(rest.size())}, rest}), now);
    }

    Charset charset_;
    bool has_crc_;
    bool acknowledges_;
    panel::Project project_;
    Memory memory_;
    int beeps_ = 0;
};

} // namespace
} // namespace dwin

std::unique_ptr<Device> make_dwin(LineSettings line, const protocols::DialectSettings& settings, Time start) {
    return std::make_unique<dwin::DwinDouble>(std::move(line), settings, start);
}

} // namespace idisp::sim
