#pragma once

#include "deploying.hpp"
#include "idisp/os/file_watch.hpp"
#include "idisp/run/sharing/setup.hpp"

#include <atomic>
#include <mutex>
#include <thread>

namespace idisp::cli {

/// The deploys of `run`. They happen in a thread, which gets a passthrough to the PC port like any other command. A
/// display that has gone is waited for, and a deploy that fails is tried a few times.
class Redeployer final : public run::LayoutDeployer {
public:
    /// Compiles the layout that is the first operand. Throws if it has errors.
    Redeployer(Context& context, os::Path port);
    Redeployer(const Redeployer&) = delete;
    Redeployer& operator=(const Redeployer&) = delete;
    ~Redeployer() override;

    /// Only until `start`.
    [[nodiscard]] run::Names names() const { return deployment_->names_in(deployment_->as_written()); }

    /// After the first deploy it follows saves, with --watch.
    void start() override;
    bool has_deployed() override;
    void follow(const run::Deployed& deployed) override;
    void check() override;
    [[nodiscard]] bool is_busy() const override { return state_ != State::fine; }
    [[nodiscard]] bool has_found_other_screens() const override { return has_found_other_screens_; }

private:
    enum class State : std::uint8_t {
        first_deploy,
        check_is_wanted,
        checking,
        board_is_wrong, ///< And it cannot be put right.
        fine,
    };

    void compile(Words& inputs);
    void complain_of_layout(const Error& error);
    bool change(State from, State to) { return state_.compare_exchange_strong(from, to); }
    void work();
    void attempt();
    void deploy(DisplayLink& link);
    bool has_somebody_elses_screens(DisplayLink& link);
    void recover_from(const Error& error, bool has_heard_display);
    void give_up(const Error& error);

    Context& context_;
    os::Path port_;

    // These belong to the thread once it has started.
    std::unique_ptr<Deployment> deployment_;
    os::FileWatch files_;
    bool has_new_layout_ = false;
    bool has_met_display_ = false;
    bool is_waiting_for_display_ = false;
    int failures_ = 0;
    Time retry_at_;

    std::atomic<State> state_ = State::first_deploy;
    std::atomic<bool> has_found_other_screens_ = false;
    std::promise<void> first_deploy_;
    std::future<void> first_result_ = first_deploy_.get_future();
    std::mutex mutex_;
    run::Deployed last_deploy_; ///< Under the mutex.
    std::atomic<bool> is_ending_ = false;
    std::thread thread_;
};

} // namespace idisp::cli
