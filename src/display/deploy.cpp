#include "idisp/display/deploy.hpp"

#include "idisp/base/format.hpp"

namespace idisp::display {
namespace {

Error differs(const std::string& how) {
    return {Status::refused, "the read-back differs: " + how,
            "deploy again; if it stays so, check the cable and --firmware"};
}

Work work_for(const Content& content, const Plan& plan, bool with_config) {
    Work work;
    for (const auto slot : plan.uploads)
        work.add(content.at_or_filler(slot).size());
    for (std::size_t left = plan.new_bitmaps() + plan.revocations.size(); left > 0;
         left -= std::min(left, entries_per_index))
        work.add(index_size(std::min(left, entries_per_index)));
    if (with_config)
        work.add(plan.config);
    return work;
}

DeployResult forecast(const Content& content, const Plan& plan, bool with_config) {
    DeployResult result{plan.new_bitmaps(), plan.reused, work_for(content, plan, with_config).bytes,
                        with_config,        false,       {}};
    for (const BitmapNumber number : foreign_bitmaps(content))
        if (number >= plan.first_number)
            result.missing_bitmaps.push_back(number);
    return result;
}

class Uploader {
public:
    Uploader(Client& client, const Content& content, const Plan& plan)
        : client_(client), content_(content), plan_(plan), earlier_cuts_(client.cut_bitmaps().size()) {}

    void run() {
        for (const BitmapNumber number : plan_.revocations)
            entries_.push_back({number, nullptr});
        next_ = number_of(plan_.first_number);
        try {
            for (const auto slot : plan_.uploads) {
                const Bitmap& bitmap = content_.at_or_filler(slot);
                const BitmapNumber number = append(bitmap);
                if (slot)
                    entries_.push_back({number, &bitmap});
            }
        } catch (const Error& error) {
            const std::size_t stored = entries_.size() - plan_.revocations.size();
            const bool kept = error.status() == Status::interrupted && stored > 0;
            if (kept) {
                next_ += client_.cut_bitmaps().size() > earlier_cuts_ ? 1 : 0;
                write_indexes();
            }
            throw error.after(format_text("{} of {} stored{}, and the screens are as they were", stored,
                                          counted(plan_.new_bitmaps(), "bitmap"), kept ? " for the next deploy" : ""));
        }
        write_indexes();
    }

private:
    BitmapNumber append(const Bitmap& bitmap) {
        const BitmapNumber number = client_.upload(bitmap, Room::confirmed);
        if (number_of(number) != next_)
            throw Error(Status::refused,
                        format_text("the display stored a bitmap as number {} instead of {}", number_of(number), next_),
                        "make sure that nothing else talks to it, and deploy again");
        ++next_;
        return number;
    }

    /// Bitmaps that no index lists are never used again, so this is not left undone for a Ctrl-C.
    void write_indexes() {
        client_.without_stopping([&] {
            for (std::span<const IndexEntry> left = entries_; !left.empty();) {
                const std::size_t count = std::min(left.size(), entries_per_index);
                append(encode_index(static_cast<BitmapNumber>(next_), left.first(count)));
                left = left.subspan(count);
            }
        });
    }

    Client& client_;
    const Content& content_;
    const Plan& plan_;
    std::size_t earlier_cuts_;
    std::vector<IndexEntry> entries_;
    int next_ = 0;
};

void verify_bitmaps(const BitmapReport& store, const Content& content, const Plan& plan) {
    for (std::size_t i = 0; i < content.bitmaps.size(); ++i) {
        const auto number = static_cast<std::size_t>(plan.numbers[i]);
        if (number >= store.bitmaps.size() || !matches(store.bitmaps[number], content.bitmaps[i]))
            throw differs(format_text("bitmap {} is not as it was sent", number));
    }
    const auto known = read_indexes(store, {});
    if (!std::all_of(plan.numbers.begin(), plan.numbers.end(), [&](BitmapNumber n) { return known.contains(n); }))
        throw differs("the index of the bitmaps is not as it was sent");
}

} // namespace

DeployResult deploy_to_empty(const Content& content) {
    return forecast(content, plan_deploy(content, {}, {}), true);
}

DeployResult deploy(Client& client, const Content& content, const DeployOptions& options) {
    return Deployer(client).deploy(content, options);
}

DeployResult Deployer::deploy(const Content& content, const DeployOptions& options) {
    client_.hurry();
    for (;;) { // a second attempt starts after an empty poll, and so cannot be out of step
        try {
            DeployResult result = attempt(content, options);
            client_.await_confirmation();
            return result;
        } catch (const OutOfStep&) {
            forget();
        } catch (const Error&) {
            forget();
            throw;
        }
    }
}

DeployResult Deployer::attempt(const Content& content, const DeployOptions& options) {
    const bool uses_bitmaps = !content.bitmaps.empty() || !foreign_bitmaps(content).empty();
    client_.expect({4, 0});
    redraw_expected_ = redraw_expected_ || !screens_;
    bool cleans = options.clean || (uses_bitmaps && store_is_blank(options));
    std::optional<Plan> plan;
    if (!cleans) {
        if (uses_bitmaps && !store_)
            store_ = client_.report_bitmaps(true);
        const auto& cut = client_.cut_bitmaps();
        try {
            plan = plan_deploy(content, store_.value_or(BitmapReport()),
                               {cut.begin() + static_cast<std::ptrdiff_t>(forgotten_cuts_), cut.end()});
        } catch (const Error& obstacle) {
            deploy_to_empty(content); // throws if deleting would not help
            cleans = options.may_clean && options.may_clean(obstacle.what());
            if (!cleans)
                throw StoreRefusal(obstacle.status(), obstacle.after("nothing was sent").what(), obstacle.hint());
        }
    }
    if (!plan)
        plan = plan_deploy(content, {}, {}); // before the deletion, in case even that would not help

    // An empty store may be a new board's, whose screens were never formatted and cannot be asked for.
    const bool may_be_new = cleans || (!content.bitmaps.empty() && plan->first_number == BitmapNumber{0});
    if (!may_be_new && !screens_)
        screens_ = client_.report_screens();
    const bool with_config = may_be_new || !screens_ || !difference(plan->config, *screens_).empty();
    DeployResult result = forecast(content, *plan, with_config);
    result.cleaned = cleans;
    if (options.dry_run)
        return result;
    if (cleans)
        clean();
    send(content, *plan, with_config, options.verify);
    result.verified = options.verify;
    return result;
}

/// Only the `bitmap` command tells safely that a store is blank. On any other store it uses up a number, so it is tried
/// only on a display that has no screens.
bool Deployer::store_is_blank(const DeployOptions& options) {
    if (!options.look_for_blank_store || options.dry_run || store_)
        return false;
    screens_ = client_.report_screens();
    if (!screens_->config.empty())
        return false;
    try {
        client_.upload(Bitmap({1, 1}, Rgb565::transparent));
        return false;
    } catch (const StoreRefusal& refusal) {
        if (!options.may_clean || !options.may_clean(refusal.what()))
            throw;
        return true;
    }
}

void Deployer::clean() {
    client_.delete_bitmaps();
    store_ = BitmapReport();
    forgotten_cuts_ = client_.cut_bitmaps().size();
}

void Deployer::send(const Content& content, const Plan& plan, bool with_config, bool verify) {
    const bool uploads = !plan.uploads.empty() || !plan.revocations.empty();
    Work work = work_for(content, plan, with_config);
    work.commands += (verify && uploads ? 1 : 0) + (verify && with_config ? 1 : 0);
    client_.expect(work);
    redraw_expected_ = redraw_expected_ || work.commands > 0;
    if (uploads)
        store_.reset();
    Uploader(client_, content, plan).run();
    forgotten_cuts_ = uploads ? client_.cut_bitmaps().size() : forgotten_cuts_; // the index has revoked them
    bool config_stored = false;
    try {
        if (verify && uploads)
            verify_bitmaps(store_.emplace(client_.report_bitmaps(true)), content, plan);
        if (!with_config)
            return;
        client_.configure(plan.config);
        config_stored = true;
        screens_ = verify ? client_.report_screens() : ScreenReport{plan.config, {}};
        if (const std::string how = difference(plan.config, *screens_); !how.empty())
            throw differs(how);
    } catch (const Error& error) {
        if (error.status() != Status::interrupted || (content.bitmaps.empty() && !config_stored))
            throw;
        throw error.after(config_stored ? "everything is stored, but was not read back" : "the bitmaps are stored");
    }
}

/// The display redraws after a command and after a screenbutton. Any other redraw means that it has started again.
Deployer::News Deployer::listen(Time deadline) {
    const auto reply = client_.listen(deadline);
    const ReplyKind kind = reply ? reply->kind : ReplyKind::noise;
    const auto touch = reply ? parse_touch(reply->line) : std::nullopt;
    const bool restarted = kind == ReplyKind::redraw && !redraw_expected_;
    if (kind == ReplyKind::redraw || kind == ReplyKind::idle || touch)
        redraw_expected_ = touch && (redraw_expected_ || touch->type == ObjectType::screenbutton);
    if (!restarted && !client_.silent())
        return News::nothing;
    forget();
    return restarted ? News::restarted : News::silent;
}

void Deployer::forget() {
    store_.reset();
    screens_.reset();
}

} // namespace idisp::display
