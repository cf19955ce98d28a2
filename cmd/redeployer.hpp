#pragma once

#include "deploying.hpp"
#include "idisp/os/file_watch.hpp"

#include <atomic>
#include <thread>

namespace idisp::cli {

/// The deploys of `run`. Those after the first happen in a thread, which borrows the PC port like any other command.
class Redeployer {
public:
    /// Compiles the layout that is the first operand. Throws if it has errors.
    Redeployer(Context& context, os::Path port);
    Redeployer(const Redeployer&) = delete;
    Redeployer& operator=(const Redeployer&) = delete;
    ~Redeployer();

    /// Only until `start`.
    [[nodiscard]] const layout::Compiled& compiled() const { return compiled_; }
    /// Deploys, or throws. From then on it follows saves, with --watch.
    void start();
    void deploy_again() { is_wanted_ = true; }

private:
    void compile(Words& inputs);
    void complain_of_layout(const Error& error);
    void deploy();
    void try_to_deploy();
    void keep_deploying();

    Context& context_;
    os::Path port_;
    layout::Compiled compiled_;
    os::FileWatch files_;
    bool has_started_ = false;
    bool is_waiting_for_display_ = false;
    Time retry_at_;
    std::atomic<bool> is_wanted_ = false;
    std::atomic<bool> is_ending_ = false;
    std::thread thread_;
};

} // namespace idisp::cli
