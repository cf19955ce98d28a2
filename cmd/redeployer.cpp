#include "redeployer.hpp"

#include "commands.hpp"
#include "idisp/base/format.hpp"

namespace idisp::cli {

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
    compiled_ = compile_layout(context_, &inputs);
    is_wanted_ = has_started_;
}

void Redeployer::complain_of_layout(const Error& error) {
    if (!has_started_)
        throw error;
    context_.complain(error);
    context_.note("the last good layout keeps running");
}

void Redeployer::start() {
    deploy();
    has_started_ = true;
    thread_ = std::thread([this] { keep_deploying(); });
}

void Redeployer::deploy() {
    intelligent::DeployOptions options = deploy_options_of(context_, port_);
    if (!context_.args.flag("clean-if-needed")) // standard input is for texts, so nobody can be asked
        options.may_clean = [](const std::string&) { return false; };
    const intelligent::DeployResult result = deploy_once(context_, port_, compiled_, options);
    context_.note(format_text("{}: {}", port_, describe_result(result, false)));
    for (const intelligent::BitmapNumber number : result.missing_bitmaps)
        context_.warn(format_text("the layout uses bitmap {}, which was not on {}", number_of(number), port_));
}

void Redeployer::try_to_deploy() {
    constexpr Duration retry_interval = 2s;
    try {
        deploy();
        is_waiting_for_display_ = false;
    } catch (const Error& error) {
        if (error.status() == Status::interrupted || os::stop_requested())
            return;
        if (error.status() != Status::port && error.status() != Status::timeout)
            return context_.complain(error);
        if (!std::exchange(is_waiting_for_display_, true))
            context_.note(format_text("{}; the deploy waits for the display", error.what()));
        retry_at_ = os::now() + retry_interval;
        is_wanted_ = true;
    }
}

void Redeployer::keep_deploying() {
    while (!is_ending_ && !os::stop_requested()) {
        if (context_.args.flag("watch"))
            files_.step();
        if (os::now() >= retry_at_ && is_wanted_.exchange(false))
            try_to_deploy();
        std::this_thread::sleep_for(100ms);
    }
}

} // namespace idisp::cli
