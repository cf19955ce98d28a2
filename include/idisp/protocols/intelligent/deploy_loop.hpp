#pragma once

#include "idisp/protocols/intelligent/deploy.hpp"

#include <memory>

namespace idisp::intelligent {

/// Keeps the latest content on a display, through resets and pulled cables. If the display is gone, it is waited for.
/// If it refuses a deploy, that is tried once more, unless the store needs cleaning. After that it waits for
/// new content.
class DeployLoop {
public:
    struct Owner {
        /// Opens the PC port. It is closed when the last pointer goes.
        std::function<std::shared_ptr<Flasher>()> connect;
        /// A passthrough to another command's port is closed between deploys.
        std::function<bool()> port_is_passthrough = [] { return false; };
        std::function<void(DeployOptions&)> before_deploy = [](DeployOptions&) {};
        std::function<void(const DeployResult&)> deployed;
        std::function<void(const Error&)> refused;
        std::function<void(const std::string&)> notice;
    };

    /// Throws if the port cannot be opened.
    DeployLoop(Owner owner, DeployOptions options);

    void want(Content content);
    /// Without a port, `step` only tries to open it, so the caller should pause between steps.
    [[nodiscard]] bool has_port() const { return flasher_ != nullptr; }
    /// Deploys if that is needed. Otherwise it listens to the display for a moment, or until the deadline.
    void step(Time deadline);

private:
    void connect();
    void disconnect();
    void deploy(const Content& content);
    void listen(Time deadline);
    void recover_from(const Error& error);

    Owner owner_;
    DeployOptions options_;
    std::shared_ptr<Flasher> flasher_;
    std::unique_ptr<Deployer> deployer_;
    std::optional<Content> content_;
    int attempts_left_ = 0;
    bool gave_port_back_ = false;
    bool is_lost_ = false; ///< The owner has been told that the display is gone.
};

} // namespace idisp::intelligent
