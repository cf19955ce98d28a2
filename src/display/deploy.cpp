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
        : client_(client), content_(content), plan_(plan) {}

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
                const auto& cut = client_.cut_bitmaps();
                next_ += std::find(cut.begin(), cut.end(), static_cast<BitmapNumber>(next_)) != cut.end() ? 1 : 0;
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
    std::vector<IndexEntry> entries_;
    int next_ = 0;
};

void verify_bitmaps(Client& client, const Content& content, const Plan& plan) {
    const BitmapReport store = client.report_bitmaps(true);
    for (std::size_t i = 0; i < content.bitmaps.size(); ++i) {
        const auto number = static_cast<std::size_t>(plan.numbers[i]);
        if (number >= store.bitmaps.size() || !matches(store.bitmaps[number], content.bitmaps[i]))
            throw differs(format_text("bitmap {} is not as it was sent", number));
    }
    const auto known = read_indexes(store, client.cut_bitmaps());
    if (!std::all_of(plan.numbers.begin(), plan.numbers.end(), [&](BitmapNumber n) { return known.contains(n); }))
        throw differs("the index of the bitmaps is not as it was sent");
}

} // namespace

DeployResult deploy_to_empty(const Content& content) {
    return forecast(content, plan_deploy(content, {}, {}), true);
}

DeployResult deploy(Client& client, const Content& content, const DeployOptions& options) {
    const bool uses_bitmaps = !content.bitmaps.empty() || !foreign_bitmaps(content).empty();
    BitmapReport store;
    client.expect({4, 0});
    if (options.clean) {
        DeployResult result = deploy_to_empty(content); // throws before the deletion if even that would not help
        if (options.dry_run)
            return result;
        client.delete_bitmaps();
    } else if (uses_bitmaps) {
        store = client.report_bitmaps(true);
    }
    const Plan plan = plan_deploy(content, store, options.clean ? std::vector<BitmapNumber>() : client.cut_bitmaps());

    // An empty store may be a new board's, whose screens were never formatted and cannot be asked for.
    const bool may_be_new = options.clean || (!content.bitmaps.empty() && store.bitmaps.empty());
    const bool with_config = may_be_new || !difference(plan.config, client.report_screens()).empty();
    DeployResult result = forecast(content, plan, with_config);
    if (options.dry_run)
        return result;

    const bool check_bitmaps = options.verify && !plan.uploads.empty();
    const bool check_config = options.verify && with_config;
    Work work = work_for(content, plan, with_config);
    work.commands += (check_bitmaps ? 1 : 0) + (check_config ? 1 : 0);
    client.expect(work);

    Uploader(client, content, plan).run();
    bool config_stored = false;
    try {
        if (check_bitmaps)
            verify_bitmaps(client, content, plan);
        if (with_config)
            client.configure(plan.config);
        config_stored = true;
        if (const std::string how = check_config ? difference(plan.config, client.report_screens()) : ""; !how.empty())
            throw differs(how);
    } catch (const Error& error) {
        if (error.status() != Status::interrupted || (content.bitmaps.empty() && !config_stored))
            throw;
        throw error.after(config_stored ? "everything is stored, but was not read back" : "the bitmaps are stored");
    }
    result.verified = options.verify;
    return result;
}

} // namespace idisp::display
