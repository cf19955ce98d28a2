#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"
#include "idisp/protocols/intelligent/plan.hpp"

namespace idisp::intelligent {

struct DeployOptions {
    bool clean = false;
    bool dry_run = false;
    bool verify = true;
    /// Asked, with the reason, when the layout cannot go on unless all bitmaps are deleted.
    std::function<bool(const std::string&)> may_clean = {};
    /// If it is set, the board is asked for its firmware, and gets this content in place of the one that was given.
    /// It may throw, before anything has been changed.
    std::function<const Content&(const Firmware&)> content_for = {};
    /// Called before the uploads, with the time that the whole deploy will have taken.
    std::function<void(Duration)> foresee = [](Duration) {};
    /// Called as soon as the display has the content's screens, whether they had to be sent or not.
    std::function<void(const Config&)> screens_in_place = [](const Config&) {};
};

/// What was done or, in a dry run, would be.
struct DeployResult {
    std::size_t bitmaps_sent = 0;
    std::size_t bitmaps_reused = 0;
    std::size_t bytes = 0;
    bool config_sent = false;
    bool verified = false;
    std::vector<BitmapNumber> missing_bitmaps; ///< Named by number in the layout, and not on the display.
    bool cleaned = false;
    bool needs_reset = false; ///< The display is on a screen that it no longer has.
};

/// Sends what the display lacks, and reads it back.
DeployResult deploy(Flasher& flasher, const Content& content, const DeployOptions& options);

/// Deploys again and again to one display. It remembers what the display holds, and so need not ask each time.
class Deployer {
public:
    explicit Deployer(Flasher& flasher) : flasher_(flasher) {}

    DeployResult deploy(const Content& content, const DeployOptions& options);

    enum class News : std::uint8_t { nothing, restarted, silent };
    /// Follows the display's log between deploys, for a moment or until the deadline. If the display has restarted or
    /// is silent, the next deploy asks it again what it holds.
    News listen(Time deadline);

private:
    DeployResult attempt(const Content& given, const DeployOptions& options);
    void read_screens(bool needs_store);
    [[nodiscard]] Duration time_left(const Content& content, const Plan& plan);
    Plan plan_for(const Content& content, const DeployOptions& options);
    Plan plan_after_trial(const Content& content);
    [[nodiscard]] std::vector<BitmapNumber> cut_bitmaps() const;
    [[nodiscard]] Plan plan_on(const Content& content, const BitmapReport& store) const;
    [[nodiscard]] bool holds_only_leftovers(const Content& content) const;
    void clean();
    /// Returns the screens that the display has then.
    Config send(const Content& content, const Plan& plan, bool with_config, const DeployOptions& options);
    Config screens_for(const Content& content, const Plan& plan);
    void forget();

    Flasher& flasher_;
    std::optional<BitmapReport> store_;
    std::optional<ScreenReport> screens_;
    bool store_is_formatted_ = false; ///< Until that is known, its report might never end.
    /// How many of the flasher's cut bitmaps no longer matter, as they have since been deleted or revoked.
    std::size_t forgotten_cuts_ = 0;
    bool redraw_expected_ = false;
    Time started_at_;
};

/// What a deploy to a display with nothing on it would do.
DeployResult deploy_to_empty(const Content& content);

} // namespace idisp::intelligent
