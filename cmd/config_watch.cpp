#include "cli/options.hpp"
#include "commands.hpp"
#include "deploying.hpp"
#include "idisp/base/format.hpp"
#include "idisp/os/file_watch.hpp"

namespace idisp::cli {
namespace {

class Watch {
public:
    explicit Watch(Context& context)
        : context_(context), port_(choose_port(context, PortRole::pc)), options_(deploy_options_of(context, port_)) {
        connect();
    }

    void run() {
        while (!os::stop_requested()) {
            if (os::now() >= next_look_)
                look_at_files();
            try {
                step();
            } catch (const Error& error) {
                if (error.status() == Status::interrupted || error.status() == Status::reader_gone)
                    throw;
                recover_from(error);
            }
        }
    }

private:
    void connect() {
        deployer_.reset();
        link_.reset();
        link_ = std::make_unique<DisplayLink>(context_, port_);
        deployer_ = std::make_unique<display::Deployer>(link_->client());
    }

    void look_at_files() {
        next_look_ = os::now() + os::FileWatch::interval;
        if (!files_.changed())
            return;
        try {
            compiled_ = compile_layout(context_, &inputs_);
            attempts_left_ = attempts;
        } catch (const Error& error) {
            context_.complain(error);
            context_.note("waiting for the next save");
        }
        Words watched = inputs_;
        watched.push_back(context_.args.operands[0]);
        files_.follow(watched);
    }

    void step() {
        if (!link_) {
            os::sleep_unless_signalled(250ms);
            connect();
        } else if (compiled_ && attempts_left_ > 0) {
            deploy(*compiled_);
        } else if (const auto news = deployer_->listen(next_look_); news != display::Deployer::News::nothing) {
            const bool silent = news == display::Deployer::News::silent;
            if (!std::exchange(lost_, silent))
                context_.note(silent ? "the display has fallen silent; waiting for it" : "the display was reset");
            attempts_left_ = attempts;
            connect();
        }
    }

    void deploy(const layout::Compiled& compiled) {
        --attempts_left_;
        tell_simulator_of_firmware(context_, link_->line(), compiled);
        const display::DeployResult result = deployer_->deploy(compiled.content, options_);
        options_.clean = lost_ = false;
        attempts_left_ = 0;
        context_.end_progress(0);
        report_deploys(context_, {{port_, result}});
        context_.note("watching for changes; Ctrl-C ends");
    }

    /// A display that is gone is waited for. One that refuses gets a second try, and then the next save.
    void recover_from(const Error& error) {
        const bool gone = error.status() == Status::port || error.status() == Status::timeout;
        if (!gone)
            report_deploys(context_, {{port_, {}, error}});
        else if (!std::exchange(lost_, true))
            context_.note(format_text("{}; waiting for the display", error.what()));
        const bool needs_cleaning = dynamic_cast<const display::StoreRefusal*>(&error) != nullptr;
        attempts_left_ = gone ? attempts : needs_cleaning ? 0 : attempts_left_;
        deployer_.reset();
        link_.reset();
    }

    static constexpr int attempts = 2;

    Context& context_;
    os::InterruptGuard guard_;
    os::Path port_;
    display::DeployOptions options_;
    std::unique_ptr<DisplayLink> link_;
    std::unique_ptr<display::Deployer> deployer_;
    os::FileWatch files_;
    Words inputs_;
    std::optional<layout::Compiled> compiled_;
    Time next_look_;
    int attempts_left_ = 0;
    bool lost_ = false;
};

} // namespace

Status deploy_on_every_save(Context& context) {
    const Arguments& args = context.args;
    if (args.flag("dry-run") || args.values("port").size() > 1 || args.operands[0] == "-")
        throw bad_input("--watch deploys one file to one display",
                        "name the layout, give at most one port, and leave out --dry-run");
    os::open_input(args.operands[0]); // a wrong name is not worth waiting for
    Watch(context).run();
    return Status::done;
}

} // namespace idisp::cli
