#include "idisp/layout/model.hpp"

#include "idisp/base/fingerprint.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/symbols.hpp"

#include <utility>

namespace idisp::layout {
namespace {

using intelligent::ObjectId;

/// Ids that follow from what an object is are at least this, and those that are counted stay below it in practice.
constexpr int lowest_derived_id = 10000;
constexpr int derived_id_count = 65536 - lowest_derived_id;

/// All that an id follows from, as one text. Objects with the same identity are one object to scripts and firmware.
///
/// Firmware that is already built depends on these texts, and so on each type's `Symbol::form`. A change to their
/// wording changes ids, and is a break.
using Identity = std::string;

/// Empty for an item without a name or a written id, which has nothing lasting to be known by.
Identity identity_of(const Item& item, const Symbol& symbol) {
    if (symbol.has_name())
        return join({symbol.name, join(symbol.rows, "\t"), symbol.type, symbol.form}, "\n");
    return item.id_given ? join({std::to_string(number_of(item.id)), symbol.type, symbol.form}, "\n") : "";
}

Identity part_of(const Identity& whole, const std::string& part) {
    return whole.empty() ? "" : format_text("{}\n{}", whole, part);
}

/// Where several identities would get one id, or it is written somewhere, none of them gets it, and each tries its
/// next. So an id does not pass from one object to another when the second is added.
std::map<Identity, ObjectId> derive_ids(std::set<Identity> waiting, std::set<ObjectId> taken) {
    std::map<Identity, ObjectId> ids;
    for (int attempt = 0; !waiting.empty(); ++attempt) {
        std::multimap<ObjectId, Identity> candidates;
        for (const Identity& identity : std::exchange(waiting, {})) {
            const auto number = static_cast<std::uint64_t>(fingerprint_of(format_text("{}\n{}", attempt, identity)));
            candidates.emplace(static_cast<ObjectId>(lowest_derived_id + number % derived_id_count), identity);
        }
        for (const auto& [id, identity] : candidates) {
            const bool is_free = taken.insert(id).second;
            if (is_free && candidates.count(id) == 1)
                ids[identity] = id;
            else
                waiting.insert(identity);
        }
    }
    return ids;
}

void check_names(const Page& page, Source& source) {
    std::map<std::string, Offset> written_at;
    for (const Item& item : page.items) {
        Words names = item.symbol(intelligent::documented_firmware).rows;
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
    const auto has_text_of_its_own = [](const Symbol& symbol) {
        return symbol.shape->keeps() == panel::Keeps::entry || symbol.shape->keeps() == panel::Keeps::points;
    };
    std::map<std::string, Symbol> first_called;
    for (const Page& page : layout.screens) {
        for (const Item& item : page.items) {
            const Symbol symbol = item.symbol(intelligent::documented_firmware);
            if (!symbol.shape || symbol.name.empty())
                continue;
            first_called.emplace(symbol.name, symbol); // does nothing if the name is known
            const Symbol& first = first_called.at(symbol.name);
            if (first.type != symbol.type && (has_text_of_its_own(first) || has_text_of_its_own(symbol)))
                source.warn(
                    item.at,
                    format_text("{} is the name of an earlier {} and of this {}, which cannot show the same text",
                                quote(symbol.name), first.type, symbol.type),
                    "rename one of them");
        }
    }
}

class IdAssigner {
public:
    IdAssigner(Layout& layout, Source& source) : source_(source) {
        for (Page& page : layout.screens)
            read_screen(page);
    }

    void run() {
        std::set<Identity> to_derive;
        for (const Vacancy& vacancy : vacancies_)
            if (!vacancy.identity.empty() && !ids_.contains(vacancy.identity) && count_of(to_derive) < most_derived_ids)
                to_derive.insert(vacancy.identity);
        ids_.merge(derive_ids(std::move(to_derive), written_));

        IdPool pool;
        for (const ObjectId id : written_)
            pool.reserve(id);
        for (const auto& [identity, id] : ids_)
            pool.reserve(id);
        // The looks of objects without a name, and a slider's members, come last, so that those objects are numbered
        // without gaps.
        std::stable_partition(vacancies_.begin(), vacancies_.end(),
                              [](const Vacancy& vacancy) { return !vacancy.comes_last; });
        for (const Vacancy& vacancy : vacancies_) {
            const auto found = ids_.find(vacancy.identity);
            *vacancy.id = found != ids_.end() ? found->second : pool.take();
        }
    }

private:
    /// Far more than a display's store holds. It only makes sure that `derive_ids` ends.
    static constexpr int most_derived_ids = derived_id_count / 4;

    /// An id that is still to be chosen.
    struct Vacancy {
        ObjectId* id;
        Identity identity;
        bool comes_last = false;
    };

    void read_screen(Page& page) {
        std::set<ObjectId> on_this_screen;
        Identity owner; // a member follows its object
        bool is_of_a_slider = false;
        for (Item& item : page.items) {
            const Symbol symbol = item.symbol(intelligent::documented_firmware);
            if (item.key.empty()) {
                owner = identity_of(item, symbol);
                is_of_a_slider = symbol.slider.has_value();
            }
            Identity identity = item.key.empty() ? owner : part_of(owner, "key " + item.key);
            if (!item.key.empty() && symbol.shape)
                identity = part_of(identity, symbol.form);
            if (item.id_given)
                keep_written_id(item, identity, on_this_screen);
            else
                vacancies_.push_back({&item.id, identity, is_of_a_slider && !item.key.empty()});
            const Words looks = symbol.shape ? symbol.shape->further_looks() : Words();
            item.look_ids.resize(looks.size());
            for (std::size_t look = 0; look < looks.size(); ++look)
                vacancies_.push_back({&item.look_ids[look], part_of(identity, format_text("look {}", look + 1)), true});
        }
    }

    /// The same object on another screen shares it.
    void keep_written_id(const Item& item, const Identity& identity, std::set<ObjectId>& on_this_screen) {
        written_.insert(item.id);
        ids_.emplace(identity, item.id);
        // What is given as `data` is sent as it is, or not every stream could be decompiled.
        if (!on_this_screen.insert(item.id).second)
            source_.report(item.data ? Severity::warning : Severity::error, item.at,
                           format_text("id {} is used twice on this screen", number_of(item.id)),
                           R"(change it, or leave "id" out to get a free one)");
    }

    Source& source_;
    std::vector<Vacancy> vacancies_; ///< In the order of the file.
    std::set<ObjectId> written_;
    std::map<Identity, ObjectId> ids_;
};

} // namespace

void assign_ids(Layout& layout, Source& source) {
    IdAssigner(layout, source).run();
    for (const Page& page : layout.screens)
        check_names(page, source);
    check_shared_names(layout, source);
}

} // namespace idisp::layout
