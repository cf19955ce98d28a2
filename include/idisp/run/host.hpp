#pragma once

#include "idisp/run/guest.hpp"

#include <list>

namespace idisp::run {

enum class GuestId : std::uint64_t {};

/// Serves the other commands that want a port which this one holds. Those that join hear what the display sends, and
/// may hand over texts. Those that borrow write through the holder, one at a time, so the port stays locked throughout.
class Host {
public:
    /// Whoever holds the port.
    class Owner {
    public:
        virtual ~Owner() = default;
        /// What these two throw goes to the guest.
        virtual void take_names(const Names& names) = 0;
        virtual void take_text(GuestId guest, const std::string& target, const std::string& text) = 0;
        /// Whether a text of the guest is still to be sent.
        virtual bool owes_texts(GuestId guest) = 0;
        /// A borrower has died, perhaps in the middle of a command.
        virtual void loan_broke() = 0;
    };

    Host(os::Descriptor turn, Port& port, PortFacts facts, std::string protocol, Owner& owner)
        : turn_(std::move(turn)), port_(port), facts_(std::move(facts)), protocol_(std::move(protocol)), owner_(owner) {
    }

    void watch(os::Waiter& waiter) const;
    /// Admits guests, and does what they ask.
    void serve();
    /// Tells the guests whose texts have all been dealt with.
    void settle();
    /// Tells the listeners that do not know it yet.
    void share_memory(const Words& memory);
    /// Passes on what the display has sent.
    void forward(ByteView bytes);
    void refuse(GuestId guest, const Error& error);
    [[nodiscard]] bool is_lent() const;

private:
    enum class Role : std::uint8_t { unknown, talker, listener, waiting_to_borrow, borrower };
    struct Visit {
        Channel channel;
        GuestId id{};
        Role role = Role::unknown;
        std::int64_t texts = 0;
        std::int64_t texts_settled = 0;
        Words memory = {};
    };

    void admit();
    void answer(Visit& visit, const Message& message);
    void join(Visit& visit, const Message& message);
    void pass_to_owner(Visit& visit, const Message& message);
    void welcome(Visit& visit, Role role) const;

    os::Descriptor turn_;
    Port& port_;
    PortFacts facts_;
    std::string protocol_;
    Owner& owner_;
    std::list<Visit> visits_;
};

} // namespace idisp::run
