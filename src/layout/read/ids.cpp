#include "idisp/layout/read/ids.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/targets.hpp"

namespace idisp::layout {
namespace {

/// Items with the same of these are one object to scripts.
using Identity = std::tuple<std::string, Words, std::string>;

/// No value for an item without a name.
std::optional<Identity> identity_of(const Item& item) {
    const Target target = item.target(intelligent::documented_firmware);
    if (!target.has_name())
        return std::nullopt;
    return Identity{target.name, target.rows, target.form};
}

void check_names(const Page& page, Source& source) {
    std::map<std::string, Offset> written_at;
    for (const Item& item : page.items) {
        Words names = item.target(intelligent::documented_firmware).rows;
        const bool has_rows = !names.empty();
        if (!item.name.empty() && item.key.empty())
            names.push_back(item.name);
        for (const std::string& name : names) {
            const auto [first, is_new] = written_at.emplace(name, item.written_at);
            if (is_new)
                continue;
            if (first->second == item.written_at && !has_rows)
                source.error(
                    item.at, format_text("{} is on this screen twice", quote(name)),
                    R"(a name stands for one object: write it as "{name}", and give each use of the part a "with")");
            else
                source.error(item.at,
                             format_text("two objects {}are called {}", has_rows ? "or rows " : "", quote(name)),
                             "rename one; a name may stand only once on a screen");
        }
    }
}

/// All live objects of one name show the same text. A keypad's is its unfinished entry, and a chart's is all of its
/// points.
void check_shared_names(const Layout& layout, Source& source) {
    const auto has_text_of_its_own = [](const Target& target) {
        return target.shape->keeps() == panel::Keeps::entry || target.shape->keeps() == panel::Keeps::points;
    };
    std::map<std::string, Target> first_called;
    for (const Page& page : layout.screens) {
        for (const Item& item : page.items) {
            const Target target = item.target(intelligent::documented_firmware);
            if (!target.shape || target.name.empty())
                continue;
            first_called.emplace(target.name, target); // does nothing if the name is known
            const Target& first = first_called.at(target.name);
            if (first.type != target.type && (has_text_of_its_own(first) || has_text_of_its_own(target)))
                source.warn(
                    item.at,
                    format_text("{} is the name of an earlier {} and of this {}, which cannot show the same text",
                                quote(target.name), first.type, target.type),
                    "rename one of them");
        }
    }
}

class IdAssigner {
public:
    IdAssigner(Layout& layout, Source& source) : layout_(layout), source_(source), used_on_(layout.screens.size()) {}

    void run() {
        for_each_item(&IdAssigner::keep_given_id);
        for_each_item(&IdAssigner::assign_in_file_order);
        for (const auto& [item, screen] : further_uses_)
            assign(*item, screen);
        for_each_item(&IdAssigner::assign_looks);
    }

private:
    void for_each_item(void (IdAssigner::*visit)(Item&, std::size_t)) {
        for (std::size_t screen = 0; screen < layout_.screens.size(); ++screen)
            for (Item& item : layout_.screens[screen].items)
                (this->*visit)(item, screen);
    }

    void keep_given_id(Item& item, std::size_t screen) {
        if (!item.id_given)
            return;
        pool_.reserve(item.id);
        if (const auto identity = identity_of(item))
            ids_.emplace(*identity, item.id);
        // What is given as `data` is sent as it is, or not every stream could be decompiled.
        if (!used_on_[screen].insert(item.id).second)
            source_.report(item.data ? Severity::warning : Severity::error, item.at,
                           format_text("id {} is used twice on this screen", number_of(item.id)),
                           R"(change it, or leave "id" out to get a free one)");
    }

    /// The further uses of a named object in a part come last. If a style makes one differ from the first, its new id
    /// then moves no other.
    void assign_in_file_order(Item& item, std::size_t screen) {
        if (item.id_given)
            return;
        const std::pair original{item.written_at, item.written_names};
        if (named_objects_.contains(original)) {
            further_uses_.emplace_back(&item, screen);
            return;
        }
        if (identity_of(item))
            named_objects_.insert(original);
        assign(item, screen);
    }

    /// Objects that share their id and their form share these too.
    void assign_looks(Item& item, std::size_t /*screen*/) {
        const Target target = item.target(intelligent::documented_firmware);
        const std::size_t count = target.shape ? target.shape->further_looks().size() : 0;
        if (count == 0)
            return;
        std::vector<intelligent::ObjectId>& ids = look_ids_[{item.id, target.form}];
        while (ids.size() < count)
            ids.push_back(pool_.take());
        item.look_ids = ids;
    }

    void assign(Item& item, std::size_t screen) {
        const std::optional<Identity> identity = identity_of(item);
        const auto known = identity ? ids_.find(*identity) : ids_.end();
        const bool can_share = known != ids_.end() && !used_on_[screen].contains(known->second);
        item.id = can_share ? known->second : pool_.take();
        used_on_[screen].insert(item.id);
        if (identity)
            ids_.emplace(*identity, item.id);
    }

    Layout& layout_;
    Source& source_;
    IdPool pool_;
    std::vector<std::set<intelligent::ObjectId>> used_on_; ///< For each screen.
    std::map<Identity, intelligent::ObjectId> ids_;
    std::map<std::pair<intelligent::ObjectId, std::string>, std::vector<intelligent::ObjectId>> look_ids_;
    std::set<std::pair<Offset, std::string>> named_objects_;
    std::vector<std::pair<Item*, std::size_t>> further_uses_;
};

} // namespace

void assign_ids(Layout& layout, Source& source) {
    IdAssigner(layout, source).run();
    for (const Page& page : layout.screens)
        check_names(page, source);
    check_shared_names(layout, source);
}

} // namespace idisp::layout
