#include "shared_display.hpp"

#include "idisp/panel/event_lines.hpp"

namespace idisp::test {
namespace {

/// Like a real port, it can be opened only once, and does not keep what came while it was closed.
class SharedCable final : public Port {
public:
    SharedCable(SharedDisplay& display, sim::Channel channel) : display_(display), channel_(channel) {
        device().collect(channel_, display_.now());
        REQUIRE(display_.open_channels.insert(channel_).second);
    }
    SharedCable(const SharedCable&) = delete;
    SharedCable& operator=(const SharedCable&) = delete;
    ~SharedCable() override { display_.open_channels.erase(channel_); }

    void write(ByteView bytes) override { device().receive(channel_, bytes, display_.now()); }
    Bytes read(Time /*deadline*/) override { return device().collect(channel_, display_.now()); }
    void discard_input() override {}
    [[nodiscard]] std::string name() const override { return "the cable"; }

private:
    [[nodiscard]] sim::Device& device() const {
        if (!display_.device->plugged())
            throw Error(Status::port, "the cable is out");
        return *display_.device;
    }

    SharedDisplay& display_;
    sim::Channel channel_;
};

} // namespace

SharedDisplay::SharedDisplay(std::unique_ptr<sim::Device> simulated, std::string_view protocol)
    : device(std::move(simulated)), protocol_(protocols::find_protocol(protocol)) {}

Command& SharedDisplay::start(run::Setup setup, run::LayoutDeployer* keeper) {
    setup.protocol = &protocol_;
    if (device->has_ext_port())
        setup.pc_port = pc_port;
    commands.push_back({.client = std::make_unique<run::Client>(std::move(setup), *this, keeper, now_)});
    return commands.back();
}

void SharedDisplay::kill(const Command& command) {
    commands.remove_if([&](const Command& other) { return &other == &command; });
}

Command* SharedDisplay::holder() {
    for (Command& command : commands)
        if (command.client->is_holder())
            return &command;
    return nullptr;
}

run::Opening SharedDisplay::open(const os::Path& /*port*/, run::Side side) {
    if (is_unreachable)
        return {.result = hanging_.emplace_back().get_future()};
    const bool leads_to_ext = is_crossed ? side != run::Side::main : side == run::Side::main;
    const bool is_ext = leads_to_ext && device->has_ext_port();
    const sim::Channel channel = is_ext ? sim::Channel::ext : sim::Channel::pc;
    std::packaged_task<run::OpenPort()> task(
        [&] { return run::OpenPort{std::make_unique<SharedCable>(*this, channel)}; });
    task();
    run::Opening opening{.result = task.get_future(), .ends = os::make_pipe().reader};
    return opening;
}

void SharedDisplay::step(Command& command) const {
    for (const run::Packet& packet : command.client->step(now_)) {
        if (command.hear)
            command.hear(packet);
        if (const auto* event = std::get_if<panel::Event>(&packet))
            command.events.push_back(panel::EventLines().line_for(*event).value_or(""));
        if (const auto* complaint = std::get_if<run::Complaint>(&packet);
            complaint != nullptr && complaint->status != Status::done)
            command.errors.push_back(complaint->cause);
    }
}

void SharedDisplay::run_for(Duration time) {
    constexpr int most_steps_at_one_time = 1000;
    const Time end = now_ + time;
    for (int steps = 0; steps < most_steps_at_one_time; ++steps) {
        device->advance(now_);
        os::Waiter waiter;
        for (Command& command : commands)
            if (!command.is_stopped)
                step(command);
        for (const Command& command : commands)
            if (!command.is_stopped)
                command.client->watch(waiter, now_);
        if (waiter.wakes_at() <= now_ || waiter.wait({}))
            continue;
        if (now_ >= end)
            return;
        const Time display_acts = std::max(device->next_activity(), now_ + adapter_lag);
        now_ = std::min({end, waiter.wakes_at(), display_acts});
        steps = 0;
    }
    FAIL("a command never comes to rest");
}

} // namespace idisp::test
