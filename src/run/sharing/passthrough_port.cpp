#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/run/sharing/passthrough.hpp"
#include "idisp/serial/address.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::run {
namespace {

/// A signal wakes only one thread, so a long wait is made of short ones.
constexpr Duration short_wait = 100ms;

class PassthroughPort final : public Port {
public:
    PassthroughPort(PacketSocket holder, os::Path path) : holder_(std::move(holder)), path_(std::move(path)) {}
    PassthroughPort(const PassthroughPort&) = delete;
    PassthroughPort& operator=(const PassthroughPort&) = delete;

    ~PassthroughPort() override {
        holder_.send(ClosePassthrough());
        holder_.flush(os::now() + 1s);
    }

    void write(ByteView bytes) override { say(Data{to_bytes(bytes)}); }

    Bytes read(Time deadline) override {
        if (os::now() >= spoke_at_ + keep_alive_interval)
            say(KeepAlive());
        if (arrived_.empty())
            holder_.wait(std::min(deadline, spoke_at_ + keep_alive_interval));
        hear();
        if (arrived_.empty() && !holder_.is_open())
            throw lost();
        return std::exchange(arrived_, {});
    }

    void discard_input() override {
        arrived_.clear();
        ++discards_awaited_;
        say(Discard());
    }

    [[nodiscard]] std::string name() const override { return path_; }
    [[nodiscard]] os::Handle handle() const override { return holder_.handle(); }

private:
    void say(const Packet& packet) {
        holder_.send(packet);
        holder_.flush(os::now() + longest_blocked_write);
        spoke_at_ = os::now();
    }

    void hear() {
        while (const std::optional<Packet> packet = holder_.receive()) {
            if (const auto* complaint = std::get_if<Complaint>(&*packet))
                throw complaint->error();
            if (const auto* data = std::get_if<Data>(&*packet); data != nullptr && discards_awaited_ == 0)
                append(arrived_, data->bytes);
            if (std::holds_alternative<Discard>(*packet))
                --discards_awaited_;
        }
    }

    [[nodiscard]] Error lost() const {
        return {Status::port, format_text("lost the port {}: the command that shared it has ended, or lost it", path_),
                format_text("check {}, then run the command again", way_to(path_))};
    }

    PacketSocket holder_;
    os::Path path_;
    Bytes arrived_;
    int discards_awaited_ = 0; ///< Bytes are dropped until the holder has sent each `Discard` back.
    Time spoke_at_ = os::now();
};

/// No value if the holder has ended first.
std::optional<PortState> ask_for_passthrough(PacketSocket& holder, const os::Path& port, Time deadline,
                                             const std::function<void(const std::string&)>& note) {
    const Error in_use = port_in_use(port, holder);
    Time mention_at = os::now() + time_to_mention_waiting;
    StopWatcher stop_watcher(port, holder, os::now());
    holder.send(OpenPassthrough());
    while (holder.is_open()) {
        os::throw_if_stopped();
        if (os::now() >= deadline)
            throw Error(in_use);
        if (const std::optional<Error> stopped = stop_watcher.look(os::now()))
            throw Error(*stopped);
        if (os::now() >= mention_at) {
            note(format_text("{}; waiting for it", in_use.what()));
            mention_at = never;
        }
        holder.write_some();
        holder.wait(std::min(deadline, os::now() + short_wait));
        const std::optional<Packet> answer = holder.receive();
        if (!answer)
            continue;
        if (const auto* complaint = std::get_if<Complaint>(&*answer))
            throw complaint->error();
        if (const auto* state = std::get_if<PortState>(&*answer))
            return *state;
    }
    return std::nullopt;
}

} // namespace

Turn await_turn(const os::Path& port, Time deadline, const std::function<void(const std::string&)>& note) {
    for (;;) {
        PortLookup found = look_up_port(port);
        if (!found.holder)
            return {.lock_socket = std::move(found.lock_socket)};
        if (const std::optional<PortState> state = ask_for_passthrough(*found.holder, port, deadline, note))
            return {.passthrough = std::make_unique<PassthroughPort>(std::move(*found.holder), port), .state = *state};
    }
}

} // namespace idisp::run
