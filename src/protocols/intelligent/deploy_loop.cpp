#include "idisp/protocols/intelligent/deploy_loop.hpp"

#include "idisp/base/format.hpp"

namespace idisp::intelligent {
namespace {

constexpr int attempts_for_each_content = 2;

} // namespace

DeployLoop::DeployLoop(Owner owner, DeployOptions options) : owner_(std::move(owner)), options_(std::move(options)) {
    connect();
}

void DeployLoop::want(Content content) {
    content_ = std::move(content);
    attempts_left_ = attempts_for_each_content;
}

void DeployLoop::step(Time deadline) {
    try {
        const bool has_work = content_ && attempts_left_ > 0;
        if (!has_port() && gave_port_back_ && !has_work)
            return;
        if (!has_port())
            return connect();
        if (content_ && has_work)
            return deploy(*content_);
        gave_port_back_ = owner_.port_is_passthrough();
        if (gave_port_back_)
            return disconnect();
        listen(deadline);
    } catch (const Error& error) {
        if (error.status() == Status::interrupted || error.status() == Status::reader_gone)
            throw;
        recover_from(error);
    }
}

void DeployLoop::connect() {
    disconnect();
    flasher_ = owner_.connect();
    deployer_ = std::make_unique<Deployer>(*flasher_);
}

void DeployLoop::disconnect() {
    deployer_.reset();
    flasher_.reset();
}

void DeployLoop::deploy(const Content& content) {
    --attempts_left_;
    owner_.before_deploy(options_);
    const DeployResult result = deployer_->deploy(content, options_);
    options_.clean = false; // once is enough
    is_lost_ = false;
    attempts_left_ = 0;
    owner_.deployed(result);
}

void DeployLoop::listen(Time deadline) {
    const Deployer::News news = deployer_->listen(deadline);
    if (news == Deployer::News::nothing)
        return;
    const bool is_silent = news == Deployer::News::silent;
    if (!is_lost_)
        owner_.notice(is_silent ? "the display has fallen silent; waiting for it" : "the display was reset");
    is_lost_ = is_silent;
    attempts_left_ = attempts_for_each_content;
    connect();
}

void DeployLoop::recover_from(const Error& error) {
    disconnect();
    if (error.status() == Status::port || error.status() == Status::timeout) {
        if (!is_lost_)
            owner_.notice(format_text("{}; waiting for the display", error.what()));
        is_lost_ = true;
        attempts_left_ = attempts_for_each_content;
        return;
    }
    owner_.refused(error);
    const bool needs_cleaning = dynamic_cast<const StoreRefusal*>(&error) != nullptr;
    if (needs_cleaning || error.status() == Status::bad_input)
        attempts_left_ = 0;
}

} // namespace idisp::intelligent
