#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/panels/framing.hpp"

/// TOPWAY smart LCD.
namespace idisp::panels::topway {

/// Code E2, which erases the display's drive, is left out on purpose.
enum class Code : std::uint8_t {
    handshake = 0x30,
    version = 0x31,
    current_page = 0x32,
    write_16 = 0x3D,
    read_16 = 0x3E,
    write_string = 0x42,
    read_string = 0x43,
    write_32 = 0x44,
    read_32 = 0x45,
    write_64 = 0x48,
    read_64 = 0x49,
    backlight = 0x5F,
    show_page = 0x70,
    position_released = 0x72,
    position_pressed = 0x73,
    variable_entered = 0x77,
    key_released = 0x78,
    key_pressed = 0x79,
    buzzer = 0x7A,
    read_clock = 0x9B,
    set_clock = 0x9C,
};

enum class Address : std::uint32_t {};

/// A range of addresses, and the kind of variable that lives there.
struct Region {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::size_t width = 0; ///< Also the alignment.
    Code write = Code::write_16;
    Code read = Code::read_16;

    [[nodiscard]] bool holds_text() const { return write == Code::write_string; }
};

/// Null if no variable lives there.
const Region* region_of(Address address);

struct Variable {
    Address address{};
    Region region;

    /// These check the range and the alignment.
    static Variable text(std::string_view target);
    static Variable number(std::string_view target);
};

Bytes frame(Code code, ByteView parameters = {});
Bytes read_frame(const Variable& variable);
Bytes encode(const live::Request& request, const Charset& charset);

/// Recognises the display's replies and reports, and its bare `:>` and `!>`.
Match match(ByteView bytes);

/// What stands between a frame's code and its tail.
ByteView parameters_of(ByteView frame);

/// Of a frame that `match` has accepted. No value for replies.
std::optional<live::Event> decode_event(ByteView frame, const Charset& charset);

class Client final : public FramedSession {
public:
    Client(live::Link link, Charset charset, live::EventSink sink)
        : FramedSession(link, match), charset_(std::move(charset)), sink_(std::move(sink)) {}

    /// Writes are confirmed by reading back, since a project can turn acknowledgements off.
    void perform(const live::Request& request) override;

    std::string version();
    int page();
    DateTime clock();
    std::int64_t value(const Variable& variable);
    std::string text(const Variable& variable);

private:
    void on_frame(ByteView frame) override;

    /// The parameters of the reply to `question`.
    Bytes ask(ByteView question);

    /// What differs from the request, or nothing.
    std::string read_back(const live::Request& request, ByteView written);

    Charset charset_;
    live::EventSink sink_;
    std::optional<Code> awaited_;
    std::vector<Bytes> replies_;
    bool refused_ = false;
};

std::unique_ptr<live::Family> family(Charset charset);

} // namespace idisp::panels::topway
