#pragma once

#include "idisp/panel/project.hpp"
#include "idisp/protocols/nextion/conversation.hpp"

#include <deque>
#include <set>

namespace idisp::nextion {

/// Turns a Nextion's reports into events, in their order. For some, it has to ask first: a component with an id reports
/// only its release, and one that prints its name leaves out its page.
class EntryReader : public Conversation {
public:
    void learn(const panel::Project& project) final;
    [[nodiscard]] bool is_busy() const final { return is_asking() || !reports_.empty(); }
    void flush() final;

protected:
    EntryReader(panel::SessionSettings settings, Charset charset)
        : Conversation(std::move(settings)), charset_(std::move(charset)) {}

    [[nodiscard]] const Charset& charset() const { return charset_; }
    /// These take the name of a variable on the wire.
    [[nodiscard]] std::string name_for(const std::string& variable) const;
    [[nodiscard]] bool has_id(const std::string& variable) const;
    [[nodiscard]] bool can_be_entered(const std::string& variable) const;
    [[nodiscard]] bool is_being_touched(const std::string& variable) const;

    /// For an entry that the project has printed.
    virtual void on_entry(const std::string& variable) = 0;

    /// For a write that has worked, and has read its variable before and after. A release in front of the first reply
    /// has entered what that has. One between the two may have been written over unread.
    void rescue_entry(const std::string& variable, const Bytes& before);
    /// For when components have lost their entries. No value stands for all pages.
    void drop_entries_on(std::optional<int> page);
    /// A release may get lost, or not be ticked in the project. True if a press is given up now.
    bool give_up_press(Time now);

private:
    struct Report {
        panel::Event event;
        std::optional<panel::Location> place = {}; ///< The one to read.
        std::size_t values_before = 0;             ///< How many replies of its round came before it.
        std::optional<Bytes> overwritten_entry = {};
        bool is_lost = false;
    };

    struct Press {
        std::string variable;
        std::optional<Time> ends_at = {};
    };

    void on_report(ByteView frame) final;
    [[nodiscard]] bool has_own_work() const final { return !reports_.empty(); }
    void do_own_work(Time now) final;

    [[nodiscard]] std::vector<const panel::Location*> places_meant_by(const panel::Event& event) const;
    [[nodiscard]] bool needs_question(const Report& report) const;
    void read_entry(const panel::Location& place, int tries_left, Time now);
    /// These give the event of the first report, and drop that.
    void finish_entry(std::optional<Bytes> content);
    void finish_report(const std::set<int>& possible_pages);

    Charset charset_;
    std::map<std::string, std::pair<std::string, panel::Location>> known_; ///< Names and places, by the variable.
    std::set<std::string> entered_;                                        ///< The variables that have given an entry.
    std::deque<Report> reports_;
    std::optional<Press> press_;
};

} // namespace idisp::nextion
