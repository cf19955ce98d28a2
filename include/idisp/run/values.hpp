#pragma once

#include "idisp/panel/text_queue.hpp"
#include "idisp/run/host.hpp"
#include "idisp/run/monitor.hpp"

namespace idisp::run {

/// The values that a display is to show, from this command and from its guests, and the names that they go by.
class Values {
public:
    explicit Values(const Monitor& options);

    [[nodiscard]] panel::TextQueue& queue() { return queue_; }
    [[nodiscard]] const panel::TextQueue& queue() const { return queue_; }
    /// A command that was given no names reports its events without any, whatever its guests know.
    [[nodiscard]] std::shared_ptr<const panel::Family> family_for_events() const { return for_events_; }
    [[nodiscard]] const std::optional<Names>& names() const { return names_; }

    /// Takes a guest's names, unless there are better ones.
    void borrow_names(const Names& names);
    /// Takes the names of what has just been deployed. If they cannot be read, none are used.
    void follow_deploy(const Names& deployed);

    /// Throws if the text cannot be sent.
    void submit_for(GuestId guest, panel::SetText text, Time now);
    [[nodiscard]] bool owes_texts(GuestId guest);
    /// Returns the guests that were waiting for these texts.
    std::set<GuestId> note_sent(std::span<const panel::FamilyText> texts);

private:
    void use(std::optional<Names> names);

    const Monitor& options_;
    std::optional<Names> names_;
    bool names_are_deployed_ = false;
    std::shared_ptr<const panel::Family> for_texts_;
    std::shared_ptr<const panel::Family> for_events_;
    panel::TextQueue queue_;
    std::map<GuestId, std::set<panel::Place>> owed_;
};

} // namespace idisp::run
