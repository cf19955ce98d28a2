#include "idisp/layout/fit/join.hpp"

#include "idisp/display/cost.hpp"
#include "idisp/display/index.hpp"

#include <set>
#include <utility>

namespace idisp::layout {
namespace {

using display::ContentHash;

struct Unit {
    Patch patch;
    ContentHash kind{};
};

/// A patch of one kind with one of another at a certain distance, and everywhere that this occurs.
struct Pairing {
    ContentHash first{};
    ContentHash second{};
    std::vector<std::pair<Unit*, Unit*>> pairs = {};
    std::int64_t gain = 0;
};

class Joiner {
public:
    explicit Joiner(std::vector<PatchSet>& screens) : screens_(screens), units_(screens.size()) {
        for (std::size_t s = 0; s < screens.size(); ++s) {
            for (Patch& patch : std::exchange(screens[s].patches, {})) {
                const ContentHash kind = display::content_hash(patch.pixels);
                units_[s].push_back({std::move(patch), kind});
            }
        }
    }

    void run() {
        // A careful round joins only patches that are each other's best partner. That can take very many rounds.
        constexpr int careful_rounds = 24;
        for (int round = 0; join_round(round < careful_rounds); ++round) {
        }
        for (std::size_t s = 0; s < screens_.size(); ++s)
            for (Unit& unit : units_[s])
                screens_[s].patches.push_back(std::move(unit.patch));
    }

private:
    bool join_round(bool careful) {
        std::vector<Pairing> pairings = gainful_pairings();
        std::stable_sort(pairings.begin(), pairings.end(),
                         [](const Pairing& a, const Pairing& b) { return a.gain > b.gain; });
        std::set<ContentHash> taken;
        for (const Pairing& pairing : pairings) {
            const bool free = !taken.contains(pairing.first) && !taken.contains(pairing.second);
            if (free || careful)
                taken.insert({pairing.first, pairing.second});
            if (free)
                for (const auto& [first, second] : pairing.pairs)
                    join(*first, *second);
        }
        for (std::vector<Unit>& units : units_)
            std::erase_if(units, [](const Unit& unit) { return unit.patch.box().empty(); });
        return !pairings.empty();
    }

    std::vector<Pairing> gainful_pairings() {
        constexpr std::size_t most_neighbours = 48;
        std::map<ContentHash, std::size_t> uses;
        std::map<std::tuple<ContentHash, ContentHash, int, int>, Pairing> found;
        for (std::size_t s = 0; s < units_.size(); ++s) {
            std::vector<Unit>& units = units_[s];
            std::stable_sort(units.begin(), units.end(), [](const Unit& a, const Unit& b) {
                return std::pair(a.patch.origin.y, a.patch.origin.x) < std::pair(b.patch.origin.y, b.patch.origin.x);
            });
            for (std::size_t i = 0; i < units.size(); ++i) {
                Unit& first = units[i];
                ++uses[first.kind];
                for (Unit& second : std::span(units).subspan(i + 1, std::min(most_neighbours, units.size() - i - 1))) {
                    if (first.kind == second.kind ||
                        first.patch.box().unite(second.patch.box()).size().area() > display::max_drawn_pixels)
                        continue;
                    Pairing& pairing =
                        found
                            .try_emplace({first.kind, second.kind, second.patch.origin.x - first.patch.origin.x,
                                          second.patch.origin.y - first.patch.origin.y},
                                         Pairing{first.kind, second.kind})
                            .first->second;
                    pairing.pairs.emplace_back(&first, &second);
                    pairing.gain += screens_[s].object_cost;
                }
            }
        }
        std::vector<Pairing> gainful;
        for (auto& [key, pairing] : found) {
            const auto [first, second] = pairing.pairs.front();
            pairing.gain -= display::bitmap_cost(first->patch.box().unite(second->patch.box()).size());
            for (const Unit* unit : {first, second}) // a bitmap is saved only if it is needed nowhere else
                pairing.gain +=
                    uses[unit->kind] == pairing.pairs.size() ? display::bitmap_cost(unit->patch.pixels.size()) : 0;
            if (pairing.gain > 0)
                gainful.push_back(std::move(pairing));
        }
        return gainful;
    }

    static void join(Unit& first, Unit& second) {
        if (first.patch.box().empty() || second.patch.box().empty()) // the same patch stood twice in one place
            return;
        const Rect box = first.patch.box().unite(second.patch.box());
        Bitmap pixels(box.size(), Rgb565::transparent);
        first.patch.draw_on(pixels, box.origin());
        second.patch.draw_on(pixels, box.origin());
        first.kind = display::content_hash(pixels);
        first.patch = {box.origin(), std::move(pixels), first.patch.item, first.patch.others + second.patch.others + 1};
        second.patch = {};
    }

    std::vector<PatchSet>& screens_;
    std::vector<std::vector<Unit>> units_;
};

} // namespace

void join_patches(std::vector<PatchSet>& screens) {
    Joiner(screens).run();
}

} // namespace idisp::layout
