#include "idisp/protocols/winstar/client.hpp"

#include "idisp/base/format.hpp"

#include <deque>

namespace idisp::winstar {
namespace {

Code code_of(ByteView command) {
    return static_cast<Code>(command[2]);
}

std::optional<int> object_written_by(const protocols::Request& request) {
    if (const auto* text = std::get_if<protocols::SetText>(&request))
        return Target::parse(text->target).object;
    if (const auto* value = std::get_if<protocols::SetValue>(&request))
        return Target::parse(value->target).object;
    return std::nullopt;
}

/// Every request is one frame, except a page: config mode, the page, and display mode.
class Client final : public protocols::FramedSession {
public:
    Client(panel::SessionSettings settings, ByteOrder order)
        : FramedSession(std::move(settings), match), order_(order) {}

    void perform(const protocols::Request& request, Time now) override {
        const std::vector<Bytes> frames = encode(request, order_);
        frames_left_.assign(frames.begin(), frames.end());
        written_object_ = object_written_by(request);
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

    [[nodiscard]] Bytes probe_frame() const override { return encode(protocols::DeviceState::display, order_).front(); }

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

class WinstarDialect final : public protocols::Dialect {
public:
    explicit WinstarDialect(ByteOrder order) : order_(order) {}

    [[nodiscard]] std::vector<Bytes> encode(const protocols::Request& request) const override {
        return winstar::encode(request, order_);
    }

    [[nodiscard]] std::unique_ptr<protocols::FramedSession>
    start_session(panel::SessionSettings settings) const override {
        return std::make_unique<Client>(std::move(settings), order_);
    }

    [[nodiscard]] std::uint32_t number_for(const protocols::NamedPlace& named) const override {
        if (named.kind == protocols::PlaceKind::graph)
            throw protocols::no_graphs();
        const Target target = Target::parse(named.place);
        return std::uint32_t{target.page} << 16 | target.object;
    }

    [[nodiscard]] int bits_of(const std::string& /*place*/) const override { return 32; }

    [[nodiscard]] std::string_view starter_targets() const override {
        return R"(    "temp":   { "value": "0:1", "decimals": 1 },
    "mode":   { "value": "0:2", "states": { "off": 0, "on": 1 } },
    "status": { "text": "0:3", "placeholder": "--" },
    "start":  { "key": "0:4" })";
    }

    /// An event names only an object on the current page.
    [[nodiscard]] std::optional<std::uint32_t> origin_of(const panel::Event& event, int page) const override {
        if (!event.id)
            return std::nullopt;
        return static_cast<std::uint32_t>(page) << 16 | static_cast<std::uint32_t>(*event.id);
    }

    [[nodiscard]] std::optional<int> page_of(std::uint32_t number) const override {
        return static_cast<int>(number >> 16);
    }

private:
    ByteOrder order_;
};

} // namespace

std::shared_ptr<const protocols::Dialect> dialect(ByteOrder order) {
    return std::make_shared<WinstarDialect>(order);
}

} // namespace idisp::winstar
