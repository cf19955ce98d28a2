#include "idisp/layout/fit/patches.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/cost.hpp"
#include "idisp/protocols/intelligent/index.hpp"

#include <set>
#include <utility>

namespace idisp::layout {
namespace {

using intelligent::ContentHash;

/// Patches with the same pixels have the same hash, and are sent only once.
struct HashedPatch {
    Patch patch;
    ContentHash hash{};
};

/// Two different patches at a certain distance from each other, and everywhere that they stand so.
struct Pairing {
    ContentHash first{};
    ContentHash second{};
    std::vector<std::pair<HashedPatch*, HashedPatch*>> pairs = {};
    std::int64_t gain = 0;
};

class Joiner {
public:
    explicit Joiner(std::vector<PatchSet>& screens) : screens_(screens), patches_(screens.size()) {
        for (std::size_t s = 0; s < screens.size(); ++s) {
            for (Patch& patch : std::exchange(screens[s].patches, {})) {
                const ContentHash hash = intelligent::content_hash(patch.pixels);
                patches_[s].push_back({std::move(patch), hash});
            }
        }
    }

    void run() {
        // A careful round joins only patches that are each other's best partner. That can take very many rounds.
        constexpr int careful_rounds = 24;
        for (int round = 0; join_round(round < careful_rounds); ++round) {
        }
        for (std::size_t s = 0; s < screens_.size(); ++s)
            for (HashedPatch& hashed : patches_[s])
                screens_[s].patches.push_back(std::move(hashed.patch));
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
        for (std::vector<HashedPatch>& patches : patches_)
            std::erase_if(patches, [](const HashedPatch& hashed) { return hashed.patch.box().empty(); });
        return !pairings.empty();
    }

    std::vector<Pairing> gainful_pairings() {
        constexpr std::size_t most_neighbours = 48;
        std::map<ContentHash, std::size_t> uses;
        std::map<std::tuple<ContentHash, ContentHash, int, int>, Pairing> found;
        for (std::size_t s = 0; s < patches_.size(); ++s) {
            std::vector<HashedPatch>& patches = patches_[s];
            std::stable_sort(patches.begin(), patches.end(), [](const HashedPatch& a, const HashedPatch& b) {
                return std::pair(a.patch.origin.y, a.patch.origin.x) < std::pair(b.patch.origin.y, b.patch.origin.x);
            });
            for (std::size_t i = 0; i < patches.size(); ++i) {
                HashedPatch& first = patches[i];
                ++uses[first.hash];
                for (HashedPatch& second :
                     std::span(patches).subspan(i + 1, std::min(most_neighbours, patches.size() - i - 1))) {
                    if (first.hash == second.hash ||
                        first.patch.box().unite(second.patch.box()).size().area() > intelligent::max_drawn_pixels)
                        continue;
                    Pairing& pairing =
                        found
                            .try_emplace({first.hash, second.hash, second.patch.origin.x - first.patch.origin.x,
                                          second.patch.origin.y - first.patch.origin.y},
                                         Pairing{first.hash, second.hash})
                            .first->second;
                    pairing.pairs.emplace_back(&first, &second);
                    pairing.gain += screens_[s].object_cost;
                }
            }
        }
        std::vector<Pairing> gainful;
        for (auto& [key, pairing] : found) {
            const auto [first, second] = pairing.pairs.front();
            pairing.gain -= intelligent::bitmap_cost(first->patch.box().unite(second->patch.box()).size());
            for (const HashedPatch* hashed : {first, second}) // a bitmap is saved only if it is needed nowhere else
                pairing.gain += uses[hashed->hash] == pairing.pairs.size()
                                    ? intelligent::bitmap_cost(hashed->patch.pixels.size())
                                    : 0;
            if (pairing.gain > 0)
                gainful.push_back(std::move(pairing));
        }
        return gainful;
    }

    static void join(HashedPatch& first, HashedPatch& second) {
        if (first.patch.box().empty() || second.patch.box().empty()) // the same patch stood twice in one place
            return;
        const Rect box = first.patch.box().unite(second.patch.box());
        Bitmap pixels(box.size(), Rgb565::transparent);
        first.patch.draw_on(pixels, box.origin());
        second.patch.draw_on(pixels, box.origin());
        first.hash = intelligent::content_hash(pixels);
        first.patch.origin = box.origin();
        first.patch.pixels = std::move(pixels);
        first.patch.others += second.patch.others + 1;
        second.patch = {};
    }

    std::vector<PatchSet>& screens_;
    std::vector<std::vector<HashedPatch>> patches_;
};

} // namespace

void join_patches(std::vector<PatchSet>& screens) {
    Joiner(screens).run();
}

} // namespace idisp::layout
