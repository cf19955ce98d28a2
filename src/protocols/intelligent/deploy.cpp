#include "idisp/protocols/intelligent/deploy.hpp"

#include "idisp/protocols/intelligent/cost.hpp"
#include "idisp/protocols/intelligent/redraw.hpp"
#include "idisp/protocols/intelligent/upload.hpp"

namespace idisp::intelligent {
namespace {

bool uses_bitmaps(const Content& content) {
    return !content.bitmaps.empty() || !foreign_bitmaps(content).empty();
}

Work work_for(const Content& content, const Plan& plan, bool with_config) {
    Work work;
    for (const auto slot : plan.uploads)
        work.add(content.at_or_filler(slot).size());
    std::size_t entries_left = plan.new_bitmaps() + plan.revocations.size();
    while (entries_left > 0) {
        const std::size_t entries = std::min(entries_left, entries_per_index);
        work.add(index_size(entries));
        entries_left -= entries;
    }
    if (with_config)
        work.add(plan.config);
    return work;
}

DeployResult forecast(const Content& content, const Plan& plan, bool with_config) {
    DeployResult result;
    result.bitmaps_sent = plan.new_bitmaps();
    result.bitmaps_reused = plan.reused;
    result.bytes = work_for(content, plan, with_config).bytes;
    result.config_sent = with_config;
    result.cleaned = plan.deletes_first;
    for (const BitmapNumber number : foreign_bitmaps(content))
        if (plan.knows_store && number >= plan.first_number)
            result.missing_bitmaps.push_back(number);
    return result;
}

/// Throws if the content would not even fit an empty store.
Plan plan_with_deletion(const Content& content) {
    Plan plan = plan_deploy(content, {}, {});
    plan.deletes_first = true;
    return plan;
}

/// The store as it was before its last bitmap was added.
BitmapReport without_last(BitmapReport store) {
    if (!store.bitmaps.empty()) {
        store.last_sector = store.bitmaps.back().sector - 1;
        store.bitmaps.pop_back();
    }
    return store;
}

} // namespace

DeployResult deploy_to_empty(const Content& content) {
    return forecast(content, plan_deploy(content, {}, {}), true);
}

DeployResult deploy(Flasher& flasher, const Content& content, const DeployOptions& options) {
    return Deployer(flasher).deploy(content, options);
}

/// The first command goes out without waiting for an empty poll. The check that its reply is ours is that our second
/// command is the next that the display takes. If an earlier run happens to have left this deploy's own first two
/// commands, that check passes wrongly. This deploy then ends with an error, and the next one works.
DeployResult Deployer::deploy(const Content& content, const DeployOptions& options) {
    started_at_ = flasher_.now();
    flasher_.hurry();
    for (;;) { // a second attempt starts after an empty poll, and so cannot be out of step
        try {
            DeployResult result = attempt(content, options);
            flasher_.await_confirmation();
            return result;
        } catch (const OutOfStep&) {
            forget();
        } catch (const Error&) {
            forget();
            throw;
        }
    }
}

DeployResult Deployer::attempt(const Content& given, const DeployOptions& options) {
    flasher_.expect({.commands = 4, .bytes = 0}); // a guess, until there is a plan
    if (!screens_)                                // then a command is sure to be sent
        redraw_expected_ = true;
    const bool asks_firmware = options.content_for != nullptr;
    if (!screens_ && (!options.clean || asks_firmware))
        read_screens(asks_firmware || uses_bitmaps(given));
    const Firmware* firmware = asks_firmware ? &flasher_.firmware() : nullptr;
    const Content& content = firmware != nullptr ? options.content_for(*firmware) : given;
    const Plan plan = options.clean ? plan_with_deletion(content) : plan_for(content, options);
    Config screens = screens_for(content, plan);
    const bool with_config = plan.deletes_first || !screens_ || !difference(screens, *screens_).empty();
    DeployResult result = forecast(content, plan, with_config);
    if (!options.dry_run) {
        if (!plan.uploads.empty())
            options.foresee(flasher_.now() - started_at_ + time_left(content, plan));
        if (plan.deletes_first)
            clean();
        screens = send(content, plan, with_config, options);
        if (firmware != nullptr && firmware != &flasher_.firmware()) // the first sign was damaged on the wire
            return attempt(given, options);
        result.verified = options.verify;
    }
    result.needs_reset = lacks_screen(screens, flasher_.current_screen());
    return result;
}

Config Deployer::screens_for(const Content& content, const Plan& plan) {
    return with_screen(plan.config, flasher_.current_screen(), *content.firmware);
}

void Deployer::read_screens(bool needs_store) {
    const Config& config = screens_.emplace(flasher_.report_screens()).config;
    store_is_formatted_ = needs_store && shows_formatted_store(flasher_, config);
}

Duration Deployer::time_left(const Content& content, const Plan& plan) {
    const std::span<const std::optional<Slot>> uploads =
        std::span(plan.uploads).subspan(plan.first_upload_done ? 1 : 0);
    const auto shown = static_cast<std::size_t>(flasher_.current_screen().value_or(0));
    const Screen old_screen = screens_ && shown < screens_->config.size() ? screens_->config[shown] : Screen();
    return deploy_time(content, uploads, old_screen,
                       plan.deletes_first ? BitmapReport() : store_.value_or(BitmapReport()));
}

/// If the store is not known to be formatted, a trial upload finds that out. A new board gets one even if the content
/// has no bitmaps, so that any first deploy formats the store. A dry run makes no trial, and counts on an empty store.
Plan Deployer::plan_for(const Content& content, const DeployOptions& options) {
    const bool is_new_board = screens_ && screens_->blank;
    const bool is_simulator = screens_ && is_of_a_new_simulator(*screens_);
    const bool needs_trial = !store_is_formatted_ && (is_new_board || !content.bitmaps.empty());
    const bool may_ask = store_is_formatted_ || is_simulator;
    std::string_view state_if_refused = "nothing was sent";
    try {
        if (needs_trial && !options.dry_run) {
            state_if_refused = "the screens are as they were";
            return plan_after_trial(content);
        }
        if (may_ask && uses_bitmaps(content) && !store_)
            store_ = flasher_.report_bitmaps(true);
        Plan plan = plan_on(content, store_.value_or(BitmapReport()));
        plan.knows_store = store_.has_value();
        return plan;
    } catch (const BlankStore&) {
        flasher_.notice("this is a new board, so its bitmap store is being formatted");
        return plan_with_deletion(content);
    } catch (const StoreRefusal& obstacle) {
        Plan plan = plan_with_deletion(content);
        if (holds_only_leftovers(content)) {
            flasher_.notice("the display has only the bitmaps of a deploy that was cut off, so they are sent afresh");
            return plan;
        }
        if (options.may_clean && options.may_clean(obstacle.what()))
            return plan;
        throw StoreRefusal(obstacle.status(), obstacle.after(std::string(state_if_refused)).what(), obstacle.hint());
    }
}

/// Only an upload tells safely whether the store is formatted. So the bitmap that would go first to an empty store is
/// sent as a trial, or one pixel if the content has no bitmaps. A blank store refuses it: this throws `BlankStore`, and
/// the store is then formatted by deleting all bitmaps. A formatted store takes it, which wastes its room only if the
/// display had that bitmap already.
Plan Deployer::plan_after_trial(const Content& content) {
    Plan plan = plan_deploy(content, {}, {});
    const std::optional<Slot> trial = plan.uploads.empty() ? std::nullopt : plan.uploads.front();
    std::optional<BitmapNumber> number;
    try {
        number = flasher_.upload(content.at_or_filler(trial));
    } catch (const BlankStore&) {
        throw;
    } catch (const StoreRefusal&) { // it is full, but may hold all that is needed
    }
    store_is_formatted_ = true;
    if (number == BitmapNumber{0}) { // the store was empty, as the plan assumes
        if (plan.uploads.empty())
            plan.deletes_first = true; // the content has no use for the trial, so free its number again
        else
            plan.first_upload_done = true;
        return plan;
    }
    const BitmapReport& store = store_.emplace(flasher_.report_bitmaps(true));
    // If a plan made before the trial would have started with the same bitmap, the trial counts as its first upload.
    plan = plan_on(content, without_last(store));
    const bool trial_is_of_use = number && !plan.uploads.empty() && plan.uploads.front() == trial;
    if (!trial_is_of_use)
        return plan_on(content, store);
    plan.first_upload_done = true;
    return plan;
}

std::vector<BitmapNumber> Deployer::cut_bitmaps() const {
    const std::vector<BitmapNumber>& cut = flasher_.cut_bitmaps();
    return {cut.begin() + static_cast<std::ptrdiff_t>(forgotten_cuts_), cut.end()};
}

Plan Deployer::plan_on(const Content& content, const BitmapReport& store) const {
    return plan_deploy(content, store, cut_bitmaps());
}

/// Whether the store holds only what an unfinished deploy of this content has left, so that deleting it loses nothing.
/// No stored screen may have a bitmap, and each stored bitmap must be cut off or look like one that such a deploy
/// sends.
bool Deployer::holds_only_leftovers(const Content& content) const {
    if (!store_ || !screens_ || !screens_->gap.empty() || names_a_bitmap(screens_->config))
        return false;
    const std::vector<BitmapNumber> cut = cut_bitmaps();
    const auto is_leftover = [&](const StoredBitmap& stored) {
        // That deploy's last bitmap may have lost a byte on the way, and our own trial may have come after it. So of
        // the last two bitmaps only the size is compared.
        const bool may_be_damaged = number_of(stored.number) >= count_of(store_->bitmaps) - 2;
        const auto looks_like = [&](const Bitmap& own) {
            return may_be_damaged ? stored.size == own.size() : matches(stored, own);
        };
        const bool was_cut = !stored.has_header || std::find(cut.begin(), cut.end(), stored.number) != cut.end();
        const bool is_index = looks_like_index(stored) ||
                              (may_be_damaged && stored.size == index_size(content.bitmaps.size() % entries_per_index));
        return was_cut || is_index || looks_like(content.at_or_filler(std::nullopt)) ||
               std::any_of(content.bitmaps.begin(), content.bitmaps.end(), looks_like);
    };
    return foreign_bitmaps(content).empty() && std::all_of(store_->bitmaps.begin(), store_->bitmaps.end(), is_leftover);
}

void Deployer::clean() {
    flasher_.delete_bitmaps();
    store_ = BitmapReport();
    store_is_formatted_ = true;
    forgotten_cuts_ = flasher_.cut_bitmaps().size();
}

Config Deployer::send(const Content& content, const Plan& plan, bool with_config, const DeployOptions& options) {
    const bool verify = options.verify;
    const bool with_uploads = !plan.uploads.empty() || !plan.revocations.empty();
    Work work = work_for(content, plan, with_config);
    if (verify && with_uploads)
        ++work.commands;
    if (verify && with_config)
        ++work.commands;
    flasher_.expect(work);
    if (work.commands > 0)
        redraw_expected_ = true;
    if (with_uploads) {
        store_.reset();
        upload_planned(flasher_, content, plan);
        forgotten_cuts_ = flasher_.cut_bitmaps().size(); // the index has revoked those that could mislead
    }
    bool config_stored = false;
    try {
        if (verify && with_uploads) {
            const BitmapReport& store = store_.emplace(flasher_.report_bitmaps(true));
            compare_planned(store, content, plan);
        }
        // Somebody may have gone to another screen during the uploads.
        Config screens = with_config || !screens_ ? screens_for(content, plan) : screens_->config;
        if (with_config)
            flasher_.configure(screens);
        options.screens_in_place(screens);
        if (!with_config)
            return screens;
        config_stored = true;
        screens_ = verify ? flasher_.report_screens() : ScreenReport{.config = screens, .gap = {}};
        compare_screens(screens, *screens_);
        return screens;
    } catch (const Error& error) {
        if (error.status() != Status::interrupted || (content.bitmaps.empty() && !config_stored))
            throw;
        throw error.after(config_stored ? "everything is stored, but was not read back" : "the bitmaps are stored");
    }
}

/// The display redraws after a command and after a screenbutton. Any other redraw means that it has started again.
Deployer::News Deployer::listen(Time deadline) {
    const auto reply = flasher_.listen(deadline);
    const ReplyKind kind = reply ? reply->kind : ReplyKind::noise;
    const auto touch = reply ? parse_touch(reply->line) : std::nullopt;
    const bool restarted = kind == ReplyKind::redraw && !redraw_expected_;
    if (touch) {
        if (touch->type == ObjectType::screenbutton)
            redraw_expected_ = true;
    } else if (kind == ReplyKind::redraw || kind == ReplyKind::idle) {
        redraw_expected_ = false;
    }
    if (!restarted && !flasher_.silent())
        return News::nothing;
    forget();
    return restarted ? News::restarted : News::silent;
}

void Deployer::forget() {
    store_.reset();
    screens_.reset();
    store_is_formatted_ = false;
}

} // namespace idisp::intelligent
