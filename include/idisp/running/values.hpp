#pragma once

#include "idisp/live/text_queue.hpp"
#include "idisp/running/monitor.hpp"
#include "idisp/share/host.hpp"

namespace idisp::running {

/// The values that a display is to show, from this command and from its guests, and the names that they go by.
class Values {
public:
    explicit Values(const Monitor& options);

    [[nodiscard]] live::TextQueue& queue() { return queue_; }
    [[nodiscard]] const live::TextQueue& queue() const { return queue_; }
    /// A command that was given no names reports its events without any, whatever its guests know.
    [[nodiscard]] std::shared_ptr<const live::Family> family_for_events() const { return for_events_; }
    [[nodiscard]] const std::optional<share::Names>& names() const { return names_; }

    /// Takes a guest's names, unless there are better ones.
    void borrow_names(const share::Names& names);
    /// Takes the names of what has just been deployed. If they cannot be read, none are used.
    void follow_deploy(const share::Names& deployed);

    /// Throws if the text cannot be sent.
    void submit_for(share::GuestId guest, live::SetText text, Time now);
    [[nodiscard]] bool owes_texts(share::GuestId guest);
    /// Returns the guests that were waiting for these texts.
    std::set<share::GuestId> note_sent(std::span<const live::Text> texts);

private:
    void use(std::optional<share::Names> names);

    const Monitor& options_;
    std::optional<share::Names> names_;
    bool names_are_deployed_ = false;
    std::shared_ptr<const live::Family> for_texts_;
    std::shared_ptr<const live::Family> for_events_;
    live::TextQueue queue_;
    std::map<share::GuestId, std::set<live::Place>> owed_;
};

} // namespace idisp::running
