#include "redeployer.hpp"

#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/run/sharing/board_check.hpp"

namespace idisp::cli {
namespace {

constexpr Duration retry_interval = 2s;
/// In a row, on a display that answers. Each wears its flash.
constexpr int most_failures = 5;

} // namespace

Redeployer::Redeployer(Context& context, os::Path port)
    : context_(context), port_(std::move(port)),
      files_(
          context.args.operands[0], [this](Words& inputs) { compile(inputs); },
          [this](const Error& error) { complain_of_layout(error); }) {
    files_.step();
}

Redeployer::~Redeployer() {
    is_ending_ = true;
    if (thread_.joinable())
        thread_.join();
}

void Redeployer::compile(Words& inputs) {
    auto deployment = std::make_unique<Deployment>(context_, &inputs);
    if (deployment->is_a_stream())
        throw bad_input(context_.args.operands[0] + " is a stream, which has no names", "run its layout");
    deployment_ = std::move(deployment);
    has_new_layout_ = true;
}

void Redeployer::complain_of_layout(const Error& error) {
    if (state_ == State::first_deploy)
        throw error;
    context_.complain(error);
    context_.note("the last good layout keeps running");
}

void Redeployer::start() {
    thread_ = std::thread([this] { work(); });
}

bool Redeployer::has_deployed() {
    if (first_result_.valid() && first_result_.wait_for(0s) == std::future_status::ready)
        first_result_.get();
    return !first_result_.valid();
}

void Redeployer::follow(const run::Deployed& deployed) {
    const std::lock_guard lock(mutex_);
    last_deploy_ = deployed;
    change(State::board_is_wrong, State::fine);
}

void Redeployer::check() {
    if (state_ == State::first_deploy) // which sees to it
        return;
    if (state_ == State::fine)
        has_found_other_screens_ = false;
    state_ = State::check_is_wanted;
}

void Redeployer::work() {
    while (!is_ending_ && !os::stop_requested()) {
        if (state_ != State::first_deploy && context_.args.flag("watch"))
            files_.step();
        if (change(State::check_is_wanted, State::checking))
            retry_at_ = {};
        if ((has_new_layout_ || state_ == State::checking) && os::now() >= retry_at_)
            attempt();
        std::this_thread::sleep_for(100ms);
    }
    if (state_ == State::first_deploy && has_new_layout_)
        give_up(interrupted());
}

void Redeployer::attempt() {
    std::optional<DisplayLink> link;
    try {
        link.emplace(context_, port_);
        if (has_new_layout_ || !has_somebody_elses_screens(*link))
            deploy(*link);
    } catch (const Error& error) {
        const bool has_heard_display = link && link->flasher().has_heard_display();
        has_met_display_ = has_met_display_ || has_heard_display || (link && error.status() == Status::port);
        link.reset();
        return recover_from(error, has_heard_display);
    }
    link.reset();
    has_new_layout_ = false;
    has_met_display_ = true;
    is_waiting_for_display_ = false;
    failures_ = 0;
    change(State::checking, State::fine);
    if (change(State::first_deploy, State::fine))
        first_deploy_.set_value();
}

void Redeployer::deploy(DisplayLink& link) {
    intelligent::DeployOptions options = deploy_options_of(context_, port_);
    if (!context_.args.flag("clean-if-needed")) // standard input is for texts, so nobody can be asked
        options.may_clean = [](const std::string&) { return false; };
    const bool had_found_other_screens = has_found_other_screens_.exchange(true); // in case the deploy fails
    const intelligent::DeployResult result = deploy_once(context_, link, *deployment_, options);
    has_found_other_screens_ = had_found_other_screens || result.config_sent;
    context_.note(format_text("{}: {}", port_, describe_result(result, false)));
    warn_of_flaws(context_, port_, result);
}

/// Screens that somebody else has deployed since stay, as long as they are whole.
bool Redeployer::has_somebody_elses_screens(DisplayLink& link) {
    std::unique_lock lock(mutex_);
    const run::Deployed last = last_deploy_;
    lock.unlock();
    if (last.screens.empty() || last.names.text == deployment_->as_written().text)
        return false;
    if (difference(run::screens_of(last), link.flasher().report_screens()).empty())
        return true;
    context_.note("the display no longer has the screens of the last deploy, so this layout is deployed again");
    return false;
}

void Redeployer::recover_from(const Error& error, bool has_heard_display) {
    const bool is_gone = error.status() == Status::port || (error.status() == Status::timeout && !has_heard_display);
    const bool may_pass = error.status() == Status::refused || error.status() == Status::timeout;
    const bool needs_cleaning = dynamic_cast<const intelligent::StoreRefusal*>(&error) != nullptr;
    retry_at_ = os::now() + retry_interval;
    if (is_gone && has_met_display_) {
        if (!std::exchange(is_waiting_for_display_, true))
            context_.note(format_text("{}; the deploy waits for the display", error.what()));
    } else if (!is_gone && may_pass && !needs_cleaning && ++failures_ < most_failures) {
        context_.note(format_text("{}; trying again", error.what()));
    } else {
        give_up(error);
    }
}

void Redeployer::give_up(const Error& error) {
    failures_ = 0;
    const bool was_new_layout = std::exchange(has_new_layout_, false);
    if (state_ == State::first_deploy)
        return first_deploy_.set_exception(std::make_exception_ptr(error));
    if (error.status() == Status::interrupted)
        return;
    context_.complain(error);
    if (!was_new_layout && change(State::checking, State::board_is_wrong))
        context_.note("the board does not have the layout, so it gets no texts until a deploy has succeeded");
}

} // namespace idisp::cli
