#pragma once

#include "deploying.hpp"
#include "idisp/os/file_watch.hpp"
#include "idisp/run/setup.hpp"

#include <atomic>
#include <mutex>
#include <thread>

namespace idisp::cli {

/// The deploys of `run`. They happen in a thread, which borrows the PC port like any other command.
class Redeployer final : public run::Keeper {
public:
    /// Compiles the layout that is the first operand. Throws if it has errors.
    Redeployer(Context& context, os::Path port);
    Redeployer(const Redeployer&) = delete;
    Redeployer& operator=(const Redeployer&) = delete;
    ~Redeployer() override;

    /// Only until `start`.
    [[nodiscard]] const layout::Compiled& compiled() const { return compiled_; }

    /// After the first deploy it follows saves, with --watch.
    void start() override;
    bool has_deployed() override;
    void check(const run::Deployed& last) override;
    [[nodiscard]] bool is_busy() const override;

private:
    void compile(Words& inputs);
    void complain_of_layout(const Error& error);
    void work();
    std::optional<run::Deployed> take_check();
    void keep_deploying();
    void deploy();
    void restore(const run::Deployed& last);
    bool attempt(const std::function<void()>& job);

    Context& context_;
    os::Path port_;

    // These belong to the thread once it has started.
    layout::Compiled compiled_;
    os::FileWatch files_;
    bool has_good_layout_ = false;
    bool has_new_layout_ = false;
    bool is_waiting_for_display_ = false;

    std::promise<void> first_deploy_;
    std::future<void> first_result_ = first_deploy_.get_future();
    mutable std::mutex mutex_;
    std::optional<run::Deployed> to_check_; ///< These two are under the mutex.
    bool is_working_ = true;                ///< On the first deploy, or on a check.
    std::atomic<bool> is_ending_ = false;
    std::thread thread_;
};

} // namespace idisp::cli
