#pragma once

#include "idisp/protocols/intelligent/live/log_reader.hpp"
#include "idisp/run/announcement.hpp"
#include "idisp/run/line.hpp"
#include "idisp/run/values.hpp"

namespace idisp::run {

/// The display's side of the loop: it keeps the ports open, the names right and the values shown.
class Ports final : Host::Owner {
public:
    /// `refuse` hears of texts that the display or the holder would not take, and may throw. Waiting for another
    /// command to leave the port ends at `deadline`.
    Ports(const Monitor& options, Time deadline, panel::EventSink on_event, std::function<void(const Error&)> refuse);

    void connect();
    /// Throws if the text cannot be sent.
    void submit(const panel::SetText& text);
    /// From now on nothing is repeated, and guests' texts are left for whoever has the port next. Either could keep the
    /// command from ever ending.
    void wind_down();

    void watch(os::Waiter& waiter) const;
    /// When there is next something to do, if no handle becomes ready.
    [[nodiscard]] Time due() const;
    /// Reads the ports, and serves other commands.
    void listen(const os::Waiter& waiter);
    void send_text();

    [[nodiscard]] bool has_unsent_texts() const;
    [[nodiscard]] bool is_lent() const;
    /// When the display will have taken the last text, and would have shown that the port is the wrong one.
    [[nodiscard]] Time done_at() const { return std::max(values_.queue().free_at(), listen_until_); }
    [[nodiscard]] bool recording_has_ended() const { return options_.replay && !main_; }
    [[nodiscard]] std::size_t bytes_heard() const { return bytes_; }

private:
    void take_names(const Names& names) override { values_.borrow_names(names); }
    void take_text(GuestId guest, const std::string& target, const std::string& text) override;
    bool owes_texts(GuestId guest) override { return put_off_.contains(guest) || values_.owes_texts(guest); }
    void loan_broke() override { options_.on_broken_loan(); }

    std::unique_ptr<Line> open_line(LineRole role, Time deadline);
    void start_following();
    void start_session();
    void on_main_line(const std::function<void()>& work);
    void lose_main_line(const Error& cause);
    void read_main_line();
    void follow_log(const os::Waiter& waiter);
    void show(const std::vector<panel::FamilyText>& message);
    [[nodiscard]] bool is_guest() const { return main_ && main_->guest() != nullptr; }
    [[nodiscard]] bool wants_log() const { return options_.reads_log && main_ && !is_guest() && !log_; }
    [[nodiscard]] bool may_send() const;
    [[nodiscard]] std::vector<Host*> holders() const;

    const Monitor& options_;
    Time deadline_;
    panel::EventSink on_event_;
    std::function<void(const Error&)> refuse_;
    SystemClock clock_;
    Values values_;
    intelligent::LogReader log_reader_{values_.queue()};
    std::optional<Follower> follower_;
    os::Path path_;
    std::unique_ptr<Line> main_;
    std::unique_ptr<Line> log_;
    std::shared_ptr<const panel::Family> session_family_;
    std::unique_ptr<panel::BlockingSession> session_;
    std::set<GuestId> put_off_;
    Time retry_main_at_;
    Time retry_log_at_;
    Time listen_until_;
    bool is_winding_down_ = false;
    bool is_prepared_ = false;
    bool has_been_connected_ = false;
    bool is_waiting_for_port_ = false;
    bool has_own_texts_ = false;
    bool has_heard_event_ = false;
    std::size_t bytes_ = 0;
    std::size_t binary_bytes_ = 0;
};

} // namespace idisp::run
