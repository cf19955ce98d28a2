#include "idisp/protocols/winstar/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/common/asking_session.hpp"

#include <deque>

namespace idisp::winstar {
namespace {

Code code_of(ByteView command) {
    return static_cast<Code>(command[2]);
}

/// Every request is one frame, except a page: config mode, the page, and display mode.
class WinstarSession final : public protocols::AskingSession {
public:
    WinstarSession(panel::SessionSettings settings, ByteOrder order)
        : AskingSession(std::move(settings), match), order_(order) {}

    void perform(ByteView frames, Time now) override {
        const bool writes_object = code_of(frames) == Code::value || code_of(frames) == Code::buffer;
        written_object_ = writes_object ? std::optional(read_u16(data_of(frames), 2, order_)) : std::nullopt;
        frames_left_.clear();
        for (ByteView rest = frames; !rest.empty(); rest = rest.subspan(rest[1]))
            frames_left_.push_back(to_bytes(rest.first(rest[1]))); // a frame's second byte is its length
        failure_.reset();
        send_next(now);
    }

private:
    void send_next(Time now) {
        if (frames_left_.empty())
            return tell(panel::Outcome{failure_});
        code_ = code_of(frames_left_.front());
        const int tries = code_ == Code::buzzer ? 1 : attempts; // a repeated buzz could sound twice
        ask(frames_left_.front(), tries, now);
        frames_left_.pop_front();
    }

    Bytes probe_frame(bool /*follows_page*/) override {
        return encode(protocols::DeviceState::display, order_).front();
    }

    void on_frame(ByteView frame) override {
        const auto message = decode(frame, order_);
        if (const auto* event = std::get_if<panel::Event>(&message))
            hear_event(*event);
        else if (!question().empty() && std::get<Reply>(message).code == code_of(question()))
            note_reply({std::get<Reply>(message).error});
    }

    /// A repeat of an older write must not replace what the user has entered.
    void hear_event(const panel::Event& event) {
        if (event.id && event.id == written_object_)
            stop_repeating();
        tell(event);
    }

    void on_answer(const std::optional<Bytes>& reply, Time now) override {
        const std::uint8_t error = reply ? reply->front() : 0;
        if (error == 0)
            return send_next(now);
        fail(Error(Status::refused,
                   format_text("the display refused command 0x{:02X} with error code {}", number_of(code_), error),
                   "check that its project has that page and object; if it has, try --byte-order big"),
             now);
    }

    void on_silence(const Error& error, Time now) override { fail(error, now); }

    /// The display must not be left in config mode, so the last frame of a page is sent whatever has happened.
    void fail(const Error& error, Time now) {
        if (failure_)
            failure_ = failure_->after("it may still be in config mode, which `idisp send state display` ends");
        else
            failure_ = error;
        while (frames_left_.size() > 1)
            frames_left_.pop_front();
        send_next(now);
    }

    ByteOrder order_;
    std::deque<Bytes> frames_left_;
    Code code_ = Code::value; ///< Of the frame that was sent last.
    std::optional<int> written_object_;
    std::optional<Error> failure_;
};

} // namespace

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, ByteOrder order) {
    return std::make_unique<WinstarSession>(std::move(settings), order);
}

} // namespace idisp::winstar
