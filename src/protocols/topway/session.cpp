#include "idisp/protocols/topway/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/protocols/common/asking_session.hpp"

namespace idisp::topway {
namespace {

/// A page takes a while to load. While the display reports another page, we ask again after this pause.
constexpr Duration time_to_load = 100ms;
constexpr int most_pauses_for_a_page = 6;

Error error_mark() {
    return {Status::refused, "the display answered with its error mark, !>",
            "check that its project has that page or variable"};
}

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

/// A write is confirmed by reading back, since a project can turn acknowledgements off, and is sent again if it did not
/// arrive. A write-only request is sent between two handshakes, and the acknowledgements between their replies are
/// counted. If there are none at all, it is sent twice, so that one lost byte does no harm. A buzz is sent only once.
class TopwaySession final : public protocols::AskingSession {
public:
    TopwaySession(panel::SessionSettings settings, Charset charset)
        : AskingSession(std::move(settings), match), charset_(std::move(charset)) {}

    void perform(ByteView frames, Time now) override {
        write_.reset();
        if (is_question(frames))
            return ask(to_bytes(frames), attempts, now);
        write_ = Write{.frame = to_bytes(frames)};
        if (is_write_only(frames))
            ask(frame(Code::handshake), attempts, now);
        else
            send_write(*write_, now);
    }

private:
    struct Write {
        Bytes frame;
        int times_sent = 0;
        int pauses_left = 0;
        bool is_typed_over = false; ///< The user has entered a value in its variable meanwhile.
        std::string stray_write = {};
    };

    void send_write(Write& write, Time now) {
        ++write.times_sent;
        write.pauses_left = code_of(write.frame) == Code::show_page ? most_pauses_for_a_page : 0;
        write_ahead(write.frame);
        ask(read_back_for(write.frame), attempts, now);
    }

    Bytes probe_frame(bool follows_page) override { return frame(follows_page ? Code::current_page : Code::handshake); }

    /// A page that has changed between two probes has been turned by the user, or by the project.
    void note_page(int page) {
        if (is_probing() && page_ && page_ != page)
            tell(panel::Event{.kind = panel::EventKind::page, .page = page});
        page_ = page;
    }

    void on_frame(ByteView frame) override {
        if (auto event = decode_event(frame, charset_)) {
            const std::optional<Variable> written = write_ ? variable_written_by(write_->frame) : std::nullopt;
            if (write_ && written && event->address == static_cast<std::uint32_t>(written->address))
                write_->is_typed_over = true;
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

    void on_answer(const std::optional<Bytes>& reply, Time now) override {
        if (!write_) // it was only a question
            return tell(reply ? panel::Outcome{.reply = *reply} : panel::Outcome{error_mark()});
        Write& write = *write_;
        if (write.times_sent == 0) // this answers the handshake in front of a write-only request
            return send_write(write, now);
        const std::optional<Error> failure = reply ? failure_of(write, *reply) : error_mark();
        if (!failure || write.is_typed_over)
            return tell(panel::Outcome{.stray_write = write.stray_write});
        // A frame has no checksum, so a damaged address is as likely as a damaged value.
        if (const std::optional<Variable> variable = variable_written_by(write.frame); variable && reply)
            write.stray_write =
                format_text("0x{:06X} read back wrong, so a write to it may have changed another variable",
                            static_cast<std::uint32_t>(variable->address));
        if (reply && write.pauses_left > 0) {
            --write.pauses_left;
            return ask(frame(Code::current_page), attempts, now + time_to_load);
        }
        if (write.times_sent < attempts && code_of(write.frame) != Code::buzzer)
            return send_write(write, now);
        tell(panel::Outcome{failure, write.stray_write});
    }

    void on_silence(const Error& error, Time /*now*/) override { tell(panel::Outcome{error}); }

    /// Why the write may not have arrived. No value if it counts as done.
    [[nodiscard]] std::optional<Error> failure_of(const Write& write, ByteView reply) const {
        if (is_write_only(write.frame)) {
            // Between the two replies, one acknowledgement belongs to a handshake, whether the display acknowledges
            // before it replies or after. So it takes a second one to confirm the write.
            const bool is_acknowledged = acknowledgements_before_reply_ >= 2;
            const bool acknowledgements_are_off = acknowledgements_before_reply_ == 0;
            if (is_acknowledged || (acknowledgements_are_off && write.times_sent >= 2))
                return std::nullopt;
            return Error(Status::refused, "the display answers, but does not acknowledge the write",
                         "check the display's wiring");
        }
        const std::string found = difference(write.frame, reply);
        if (found.empty())
            return std::nullopt;
        return Error(Status::refused, "the read-back differs: the display has " + found,
                     "check the display's wiring, and that its project has that page or variable");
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
    std::optional<int> page_;          ///< The last that it has reported.
    std::optional<Write> write_;       ///< No value while something is only read.
    std::size_t acknowledgements_ = 0; ///< Since the last reply.
    std::size_t acknowledgements_before_reply_ = 0;
};

} // namespace

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Charset charset) {
    return std::make_unique<TopwaySession>(std::move(settings), std::move(charset));
}

} // namespace idisp::topway
