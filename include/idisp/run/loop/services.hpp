#pragma once

#include "idisp/os/file_watch.hpp"
#include "idisp/run/loop/job.hpp"
#include "idisp/run/mqtt/broker.hpp"
#include "idisp/run/state/saver.hpp"

namespace idisp::run {

/// What only `run` has beside its scripts, each if the job asks for it: the broker, the state file, and following the
/// saves of a file of names. It waits for none of them.
class Services {
public:
    Services(const Job& job, Client& client, Console& console);

    /// Call it when the display is ready for values.
    void start(Time now);
    void watch(os::Waiter& waiter, Time now) const;
    void step(Time now);

    /// Takes what is for them of the client's packets.
    void hear(const Packet& packet, Time now);

    /// Takes no more values, and asks for the state one last time. It has an effect only once.
    void stop(Time now);
    [[nodiscard]] bool awaits_state() const { return saver_ && saver_->awaits_state(); }
    /// Waits until the state file is written.
    void finish();

private:
    const Job& job_;
    Client& client_;
    Console& console_;
    bool is_running_ = false;
    std::optional<mqtt::Broker> broker_;
    std::optional<Saver> saver_;
    std::optional<os::FileWatch> names_watch_;
};

} // namespace idisp::run
