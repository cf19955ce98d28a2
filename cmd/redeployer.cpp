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
    has_good_layout_ = true;
}

Redeployer::~Redeployer() {
    is_ending_ = true;
    if (thread_.joinable())
        thread_.join();
}

void Redeployer::compile(Words& inputs) {
    compiled_ = compile_layout(context_, &inputs);
    has_new_layout_ = has_good_layout_;
}

void Redeployer::complain_of_layout(const Error& error) {
    if (!has_good_layout_)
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

void Redeployer::check(const run::Deployed& last) {
    if (first_result_.valid()) // the first deploy sees to it
        return;
    const std::lock_guard lock(mutex_);
    to_check_ = last;
}

bool Redeployer::is_busy() const {
    const std::lock_guard lock(mutex_);
    return is_working_ || to_check_;
}

void Redeployer::work() {
    try {
        deploy();
    } catch (const std::exception&) {
        return first_deploy_.set_exception(std::current_exception());
    }
    take_check();
    first_deploy_.set_value();
    keep_deploying();
}

/// Texts wait from when a check is asked for until the call after the one that returns it.
std::optional<run::Deployed> Redeployer::take_check() {
    const std::lock_guard lock(mutex_);
    is_working_ = to_check_.has_value();
    return std::exchange(to_check_, std::nullopt);
}

void Redeployer::deploy() {
    intelligent::DeployOptions options = deploy_options_of(context_, port_);
    if (!context_.args.flag("clean-if-needed")) // standard input is for texts, so nobody can be asked
        options.may_clean = [](const std::string&) { return false; };
    DisplayLink link(context_, port_);
    const intelligent::DeployResult result = deploy_once(context_, link, compiled_, options);
    context_.note(format_text("{}: {}", port_, describe_result(result, false)));
    warn_of_flaws(context_, port_, result);
}

/// Screens that somebody else has deployed since stay, as long as they are whole.
void Redeployer::restore(const run::Deployed& last) {
    if (!last.screens.empty() && last.names.text != compiled_.text) {
        Source source("the last deploy", as_bytes(last.screens));
        const intelligent::Config wanted = intelligent::parse_stream(source).at(0).config;
        if (difference(wanted, DisplayLink(context_, port_).client().report_screens()).empty())
            return;
        context_.note("the display no longer has the screens of the last deploy, so this layout is deployed again");
    }
    deploy();
}

/// False if it has to be tried again.
bool Redeployer::attempt(const std::function<void()>& job) {
    try {
        job();
        is_waiting_for_display_ = false;
    } catch (const Error& error) {
        if (error.status() == Status::interrupted || os::stop_requested())
            return true;
        if (error.status() == Status::port || error.status() == Status::timeout) {
            if (!std::exchange(is_waiting_for_display_, true))
                context_.note(format_text("{}; the deploy waits for the display", error.what()));
            return false;
        }
        context_.complain(error);
    }
    return true;
}

void Redeployer::keep_deploying() {
    constexpr Duration retry_interval = 2s;
    std::function<void()> job;
    Time retry_at;
    while (!is_ending_ && !os::stop_requested()) {
        if (context_.args.flag("watch"))
            files_.step();
        if (const std::optional<run::Deployed> last = take_check(); last && !job)
            job = [this, last] { restore(*last); };
        if (std::exchange(has_new_layout_, false))
            job = [this] { deploy(); };
        if (job && os::now() >= retry_at) {
            if (attempt(job))
                job = nullptr;
            else
                retry_at = os::now() + retry_interval;
        }
        std::this_thread::sleep_for(100ms);
    }
}

} // namespace idisp::cli
