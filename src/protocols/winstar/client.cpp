#include "idisp/protocols/winstar/client.hpp"

#include "idisp/base/format.hpp"

namespace idisp::winstar {
namespace {

class Client final : public protocols::FramedSession {
public:
    Client(panel::Link link, ByteOrder order, panel::EventSink sink)
        : FramedSession(link, match), order_(order), sink_(std::move(sink)) {}

    void perform(const panel::Request& request) override {
        const std::vector<Bytes> frames = encode(request, order_);
        if (!std::holds_alternative<panel::ShowPage>(request))
            return send(frames.front());
        try {
            send(frames[0]);
            send(frames[1]);
        } catch (const Error& error) { // the display must not be left in config mode
            if (error.status() == Status::port)
                throw;
            try {
                send(frames[2]);
            } catch (const Error&) {
                throw error.after("it may still be in config mode, which `idisp send state display` ends");
            }
            throw;
        }
        send(frames[2]);
    }

private:
    void on_frame(ByteView frame) override {
        auto message = decode(frame, order_);
        if (auto* event = std::get_if<panel::Event>(&message))
            sink_(std::move(*event));
        else if (std::get<Reply>(message).code == awaited_)
            errors_.push_back(std::get<Reply>(message).error);
    }

    void send(ByteView frame) {
        const auto code = static_cast<Code>(frame[2]);
        awaited_ = code;
        errors_.clear();
        const int sent = exchange(frame, code == Code::buzzer ? 1 : attempts, [&] { return !errors_.empty(); });
        // A late reply to a repeated command would pass for the next command's.
        await(link().timeout / attempts, [&] { return count_of(errors_) >= sent; });
        awaited_.reset();
        if (errors_.front() != 0)
            throw Error(Status::refused,
                        format_text("the display refused command 0x{:02X} with error code {}", number_of(code),
                                    errors_.front()),
                        "check that its project has that page and object; if it has, try --byte-order big");
    }

    ByteOrder order_;
    panel::EventSink sink_;
    std::optional<Code> awaited_;
    Bytes errors_;
};

class WinstarFamily final : public panel::Commands {
public:
    explicit WinstarFamily(ByteOrder order) : order_(order) {}

    [[nodiscard]] std::vector<Bytes> encode(const panel::Request& request) const override {
        return winstar::encode(request, order_);
    }

    [[nodiscard]] std::unique_ptr<panel::BlockingSession> connect(panel::Link link,
                                                                  panel::EventSink sink) const override {
        return std::make_unique<Client>(link, order_, std::move(sink));
    }

private:
    ByteOrder order_;
};

std::uint32_t number_of_object(const protocols::NamedPlace& named) {
    const Target target = Target::parse(named.place);
    return std::uint32_t{target.page} << 16 | target.object;
}

std::optional<std::uint32_t> object_of_event(const panel::Event& event, int page) {
    if (!event.id)
        return std::nullopt;
    return static_cast<std::uint32_t>(page) << 16 | static_cast<std::uint32_t>(*event.id);
}

} // namespace

protocols::PlaceSpelling spelling() {
    return {.number = number_of_object, .source = object_of_event};
}

std::unique_ptr<panel::Family> family(ByteOrder order, protocols::PlaceNames names) {
    return protocols::with_names(std::make_unique<WinstarFamily>(order), spelling(), std::move(names));
}

} // namespace idisp::winstar
