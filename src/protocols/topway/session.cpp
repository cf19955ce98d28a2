#include "idisp/protocols/topway/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/protocols/common/read_back_session.hpp"

namespace idisp::topway {
namespace {

Code code_of(ByteView frame) {
    return static_cast<Code>(frame[1]);
}

/// No value unless the frame writes a number or a text.
std::optional<Variable> variable_written_by(ByteView frame) {
    const ByteView parameters = parameters_of(frame);
    if (parameters.size() < address_size)
        return std::nullopt;
    const auto address = static_cast<Address>(read_u32(parameters, 0, ByteOrder::big));
    const Region* region = region_of(address);
    if (region == nullptr || region->write != code_of(frame))
        return std::nullopt;
    return Variable{address, *region};
}

/// The question that confirms a write. Graphs, the backlight and the buzzer cannot be read back, so they get a
/// handshake, which at least shows that the display listens.
Bytes read_back_for(ByteView written) {
    if (const std::optional<Variable> variable = variable_written_by(written))
        return read_frame(*variable);
    if (code_of(written) == Code::show_page)
        return frame(Code::current_page);
    return frame(code_of(written) == Code::set_clock ? Code::read_clock : Code::handshake);
}

/// Whether it is safe to send twice, but cannot be read back.
bool is_write_only(ByteView frame) {
    return code_of(frame) == Code::write_graph || code_of(frame) == Code::backlight;
}

bool is_question(ByteView frame) {
    return !is_write_only(frame) && code_of(frame) != Code::buzzer && code_of(read_back_for(frame)) == Code::handshake;
}

/// A write-only request is sent between two handshakes, and the acknowledgements between their replies are counted. If
/// there are none at all, it is sent twice, so that one lost byte does no harm. A buzz is sent only once.
class TopwaySession final : public protocols::ReadBackSession {
public:
    TopwaySession(panel::SessionSettings settings, Charset charset)
        : ReadBackSession(std::move(settings), match), charset_(std::move(charset)) {}

private:
    std::vector<Write> writes_in(ByteView frames) override {
        if (is_question(frames))
            return {};
        Write write{.frame = to_bytes(frames),
                    .read_back = read_back_for(frames),
                    .pauses = code_of(frames) == Code::show_page ? pauses_for_a_page : 0,
                    .is_repeatable = code_of(frames) != Code::buzzer};
        if (const std::optional<Variable> variable = variable_written_by(frames))
            write.variable = format_text("0x{:06X}", number_of(variable->address));
        if (is_write_only(frames))
            write.asks_first_after = 0s;
        return {write};
    }

    [[nodiscard]] Error refusal() const override {
        return {Status::refused, "the display answered with its error mark, !>",
                "check that its project has that page or variable"};
    }

    Bytes probe_frame(bool follows_page) override { return frame(follows_page ? Code::current_page : Code::handshake); }

    void on_frame(ByteView frame) override {
        if (auto event = decode_event(frame, charset_)) {
            note_entry(name_of(*event));
            return tell(std::move(*event));
        }
        if (as_text(frame) == ":>") {
            ++acknowledgements_;
        } else if (as_text(frame) == "!>") {
            if (!question().empty())
                note_refusal();
        } else if (!question().empty() && frame[1] == question()[1]) {
            acknowledgements_before_reply_ = std::exchange(acknowledgements_, 0);
            if (code_of(frame) == Code::current_page)
                note_page(read_u16(parameters_of(frame), 0, ByteOrder::big));
            note_reply(to_bytes(parameters_of(frame)));
        }
    }

    std::optional<Error> check(const Write& write, ByteView reply) override {
        if (is_write_only(write.frame)) {
            // Between the two replies, one acknowledgement belongs to a handshake, whether the display acknowledges
            // before it replies or after. So it takes a second one to confirm the write.
            const bool is_acknowledged = acknowledgements_before_reply_ >= 2;
            const bool acknowledgements_are_off = acknowledgements_before_reply_ == 0;
            if (is_acknowledged || (acknowledgements_are_off && rounds() >= 2))
                return std::nullopt;
            return Error(Status::refused, "the display answers, but does not acknowledge the write",
                         "check the display's wiring");
        }
        const std::string found = difference(write.frame, reply);
        return found.empty() ? std::nullopt : std::optional(read_back_differs(found));
    }

    /// What the display has in place of what was written. Empty if the two agree.
    [[nodiscard]] std::string difference(ByteView written, ByteView reply) const {
        const ByteView wanted = parameters_of(written);
        if (const std::optional<Variable> variable = variable_written_by(written)) {
            if (as_text(reply) == as_text(wanted.subspan(address_size)))
                return "";
            const panel::Event found = decode_content(variable->address, reply, charset_);
            return found.text ? quote(*found.text) : std::to_string(found.value.value_or(0));
        }
        if (code_of(written) == Code::show_page && as_text(reply) != as_text(wanted))
            return format_text("page {}", read_u16(reply, 0, ByteOrder::big));
        if (code_of(written) != Code::set_clock)
            return "";
        const DateTime found = decode_time(reply);
        const bool is_close =
            found.valid() && std::chrono::abs(found.to_time() - decode_time(wanted).to_time()) <= reply_timeout() + 2s;
        return is_close ? "" : found.text();
    }

    Charset charset_;
    std::size_t acknowledgements_ = 0; ///< Since the last reply.
    std::size_t acknowledgements_before_reply_ = 0;
};

} // namespace

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Charset charset) {
    return std::make_unique<TopwaySession>(std::move(settings), std::move(charset));
}

} // namespace idisp::topway
