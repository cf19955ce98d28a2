#include "idisp/run/line.hpp"

#include "idisp/serial/open.hpp"

namespace idisp::run {
namespace {

class ReplayPort final : public Port {
public:
    explicit ReplayPort(os::Path path) : path_(std::move(path)), file_(os::open_input(path_)) {}

    void write(ByteView /*bytes*/) override {
        throw bad_input("texts cannot be sent to a recording", "leave out --texts");
    }
    Bytes read(Time /*deadline*/) override {
        auto bytes = os::read_some(handle(), 16384);
        if (!bytes)
            throw Error(Status::port, "the recording has ended");
        return std::move(*bytes);
    }
    void discard_input() override {}
    [[nodiscard]] std::string name() const override { return os::input_name(path_); }
    [[nodiscard]] os::Handle handle() const override { return file_.handle(); }

private:
    os::Path path_;
    os::Descriptor file_;
};

} // namespace

Line::Line(const Monitor& options, const os::Path& path, LineRole role, GuestMeeting meeting, Host::Owner& owner) {
    if (meeting.guest) {
        guest_ = meeting.guest.get();
        facts_ = guest_->facts().value_or(PortFacts());
        port_ = std::move(meeting.guest);
    } else {
        PortAndFacts opened = options.open(path, role);
        facts_ = opened.facts;
        // Guests also get what is read in the middle of a request.
        port_ = tap_port(std::move(opened.port), [this](Direction direction, ByteView bytes) {
            if (direction == Direction::received && holder_)
                holder_->forward(bytes);
        });
    }
    if (role == LineRole::main)
        port_ = options.wrap(std::move(port_));
    if (meeting.turn)
        holder_ = std::make_unique<Host>(std::move(meeting.turn), *port_, facts_, options.protocol, owner);
}

Line::Line(const os::Path& recording) : port_(std::make_unique<ReplayPort>(recording)) {}

void Line::watch(os::Waiter& waiter) const {
    waiter.watch(port_->handle());
    if (guest_ != nullptr)
        guest_->watch(waiter);
    if (holder_)
        holder_->watch(waiter);
}

} // namespace idisp::run
