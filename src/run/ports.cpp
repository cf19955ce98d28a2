#include "idisp/run/ports.hpp"

#include "idisp/base/format.hpp"
#include "idisp/protocols/common/named_targets.hpp"

#include <algorithm>

namespace idisp::run {
namespace {

constexpr Duration reconnect_interval = 250ms;
/// The panel runs without the log, so it is not waited for.
constexpr Duration patience_for_log = 100ms;
constexpr Duration log_retry_interval = 5s;
/// A log is text, and any protocol would have given an event by then. It is what a wrong baud rate sounds like.
constexpr std::size_t binary_bytes_to_doubt = 128;

/// A layout's names are left to the holder, which knows what has been deployed. The places of other displays never
/// move.
void hand_over(const std::vector<panel::FamilyText>& message, Guest& guest) {
    for (const panel::FamilyText& text : message) {
        const panel::SetText line = protocols::line_for(text.action.value_or(text.request)).value_or(text.request);
        guest.hand_over(line.target, line.text);
    }
}

std::vector<panel::FamilyText> take_all(panel::TextQueue& queue) {
    std::vector<panel::FamilyText> texts;
    while (queue.has_changes())
        for (panel::FamilyText& text : queue.take(os::now()))
            texts.push_back(std::move(text));
    return texts;
}

/// Pairs of a name and a text.
Words what_touches_depend_on(const panel::Memory& memory) {
    Words words;
    for (const auto& [name, kept] : memory)
        if (kept.follows_touches)
            words.insert(words.end(), {name, kept.text});
    return words;
}

} // namespace

Ports::Ports(const Monitor& options, Time deadline, panel::EventSink on_event, std::function<void(const Error&)> refuse)
    : options_(options), deadline_(deadline), on_event_(std::move(on_event)), refuse_(std::move(refuse)),
      values_(options) {}

std::unique_ptr<Line> Ports::open_line(LineRole role, Time deadline) {
    const bool is_main = role == LineRole::main;
    const os::Path path = is_main ? path_ : options_.pc_port.value_or("");
    const Message wish{Say::join, {options_.protocol, options_.listens() ? "listens" : "talks"}};
    GuestMeeting meeting = meet(path, wish, deadline, options_.notice);
    if (is_main && !std::exchange(is_prepared_, true))
        options_.prepare(meeting.guest != nullptr);
    Host::Owner& owner = *this;
    return std::make_unique<Line>(options_, path, role, std::move(meeting), owner);
}

void Ports::connect() {
    if (options_.replay) {
        main_ = std::make_unique<Line>(*options_.replay);
        return start_session();
    }
    try {
        if (path_.empty())
            path_ = options_.choose_port();
        const Time patience_ends = options_.patience ? clock_.now() + *options_.patience : never;
        main_ = open_line(LineRole::main, std::min(deadline_, patience_ends));
    } catch (const Error& error) {
        const bool may_wait = has_been_connected_ || options_.waits_at_first;
        if (!options_.reconnect || !may_wait || error.status() != Status::port)
            throw;
        if (!std::exchange(is_waiting_for_port_, true))
            options_.notice(format_text("{}; waiting for it", error.what()));
        retry_main_at_ = clock_.now() + reconnect_interval;
        return start_following();
    }
    if (std::exchange(is_waiting_for_port_, false))
        options_.notice(path_ + " is back");
    has_been_connected_ = true;
    retry_log_at_ = {};
    start_following();
    values_.queue().set_pacing(is_guest() ? panel::Pacing{.drops_stale = false} : options_.pacing(main_->facts()));
    values_.queue().hear_redraw(std::nullopt); // the display may have lost its power too
    start_session();
    if (!is_guest())
        listen_until_ = clock_.now() + options_.least_time(main_->facts());
    else if (const auto& names = values_.names())
        main_->guest()->tell(*names);
}

void Ports::start_following() {
    if (follower_ || path_.empty())
        return;
    Follower::Display display{.ports = {path_}};
    if (options_.pc_port)
        display.ports.push_back(*options_.pc_port);
    else if (options_.names)
        display.layout = options_.names->path;
    follower_.emplace(
        std::move(display), [this](const Names& names) { values_.follow_deploy(names); },
        [this] {
            if (!log_ && !is_guest()) // which would tell of the redraw
                values_.queue().hear_redraw(std::nullopt);
        });
}

void Ports::start_session() {
    session_.reset();
    session_family_ = values_.family_for_events();
    session_ = session_family_->connect({main_->port(), clock_, options_.reply_timeout}, [this](panel::Event event) {
        has_heard_event_ = true;
        if (!is_guest()) // the holder restores the values, and may have newer ones
            values_.queue().hear(event, clock_.now());
        const std::optional<panel::Event> reported = values_.queue().react(event, clock_.now());
        if (is_guest() && reported != event) // the holder has shown it already
            take_all(values_.queue());
        if (!options_.names)
            on_event_(std::move(event));
        else if (reported)
            on_event_(*reported);
    });
    session_->note_screen(values_.queue().logged_screen().value_or(0));
}

void Ports::submit(const panel::SetText& text) {
    const bool goes_at_once = is_guest() && may_send() && !values_.queue().has_changes();
    values_.queue().submit(text, clock_.now());
    has_own_texts_ = true;
    if (!goes_at_once)
        return;
    // The holder gets the line as it is, and so can add it to a chart's earlier points.
    const std::vector<panel::FamilyText> texts = take_all(values_.queue());
    if (!texts.empty() && texts.front().action)
        hand_over(texts, *main_->guest());
    else if (!texts.empty())
        main_->guest()->hand_over(text.target, text.text);
}

void Ports::take_text(GuestId guest, const std::string& target, const std::string& text) {
    if (is_winding_down_)
        put_off_.insert(guest);
    else
        values_.submit_for(guest, {target, text}, clock_.now());
}

void Ports::wind_down() {
    is_winding_down_ = true;
    values_.queue().stop_repeating();
}

std::vector<Host*> Ports::holders() const {
    std::vector<Host*> found;
    for (const Line* line : {main_.get(), log_.get()})
        if (line != nullptr && line->holder() != nullptr)
            found.push_back(line->holder());
    return found;
}

bool Ports::is_lent() const {
    const std::vector<Host*> all = holders();
    return std::any_of(all.begin(), all.end(), [](const Host* holder) { return holder->is_lent(); });
}

/// The display reads no texts while it carries out a command, and they would pile up in it.
bool Ports::may_send() const {
    if (is_guest())
        return main_->guest()->has_room();
    return main_ && !options_.replay && !is_lent() && !(follower_ && follower_->deploy_is_under_way());
}

bool Ports::has_unsent_texts() const {
    if (is_guest() && !main_->guest()->is_settled())
        return true;
    return !options_.replay && (main_ || !options_.listens()) && values_.queue().has_changes(clock_.now());
}

void Ports::watch(os::Waiter& waiter) const {
    for (const Line* line : {main_.get(), log_.get()})
        if (line != nullptr)
            line->watch(waiter);
    if (follower_)
        follower_->watch(waiter);
}

Time Ports::due() const {
    if (!main_)
        return options_.replay ? never : retry_main_at_;
    const Time text_due = may_send() ? values_.queue().due(clock_.now()) : never;
    return std::min({session_->flush_due(), text_due, wants_log() ? retry_log_at_ : never});
}

void Ports::listen(const os::Waiter& waiter) {
    if (follower_) // first, as the bytes that wait may come from new screens
        follower_->serve();
    if (main_ && session_family_ != values_.family_for_events())
        start_session();
    follow_log(waiter);
    on_main_line([&] {
        if (waiter.ready(main_->port().handle()))
            read_main_line();
        else if (clock_.now() >= session_->flush_due())
            session_->flush();
        if (main_->holder() != nullptr)
            main_->holder()->serve();
    });
    if (!main_ && !options_.replay && clock_.now() >= retry_main_at_)
        connect();
}

void Ports::on_main_line(const std::function<void()>& work) {
    try {
        if (main_)
            work();
    } catch (const Error& error) {
        if (error.status() != Status::port || !(options_.reconnect || options_.replay || is_guest()))
            throw;
        lose_main_line(error);
    }
}

void Ports::lose_main_line(const Error& cause) {
    const bool was_guest = is_guest();
    session_->flush();
    session_.reset();
    main_.reset();
    // A guest takes over at once from a holder that has ended.
    retry_main_at_ = was_guest ? clock_.now() : clock_.now() + reconnect_interval;
    if (was_guest || options_.replay)
        return;
    options_.notice(format_text("{}; waiting for it to return", cause.what()));
    is_waiting_for_port_ = true;
}

void Ports::read_main_line() {
    const Bytes bytes = main_->port().read(clock_.now());
    try {
        session_->receive(bytes);
    } catch (const Error& error) { // a guest's text for the wrong port must not end the holder
        if (error.status() != Status::bad_input || has_own_texts_)
            throw;
        options_.complain(error);
    }
    if (is_guest()) {
        const Words memory = main_->guest()->take_memory();
        for (std::size_t i = 0; i + 1 < memory.size(); i += 2)
            values_.queue().memory()[memory[i]].text = memory[i + 1];
        for (const Error& error : main_->guest()->take_refusals())
            refuse_(error);
    }

    const bool had_doubts = binary_bytes_ >= binary_bytes_to_doubt;
    bytes_ += bytes.size();
    binary_bytes_ += static_cast<std::size_t>(
        std::count_if(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte == 0 || byte >= 0x80; }));
    const bool has_doubts = binary_bytes_ >= binary_bytes_to_doubt && !has_heard_event_;
    if (has_doubts && !had_doubts && options_.listens() && !options_.replay && !is_lent())
        options_.notice("bytes are arriving, but they are not events; check --baud and --protocol");
}

void Ports::follow_log(const os::Waiter& waiter) {
    try {
        if (log_ && waiter.ready(log_->port().handle())) {
            const auto screen = log_reader_.feed(log_->port().read(clock_.now()), clock_.now());
            if (screen && session_)
                session_->note_screen(*screen);
        }
        if (wants_log() && clock_.now() >= retry_log_at_) {
            log_ = open_line(LineRole::log, clock_.now() + patience_for_log);
            if (retry_log_at_ != Time()) // whoever had the port has probably made the display redraw
                values_.queue().hear_redraw(std::nullopt);
        }
        if (log_ && log_->holder() != nullptr)
            log_->holder()->serve();
    } catch (const Error& error) {
        if (error.status() != Status::port && error.status() != Status::timeout)
            throw;
        retry_log_at_ = clock_.now() + (log_ ? reconnect_interval : log_retry_interval);
        log_.reset();
    }
}

void Ports::send_text() {
    on_main_line([this] {
        const std::vector<panel::FamilyText> message =
            may_send() ? values_.queue().take(clock_.now()) : std::vector<panel::FamilyText>();
        if (is_guest())
            hand_over(message, *main_->guest());
        else if (!message.empty())
            show(message);
    });
    for (Host* holder : holders()) {
        holder->share_memory(what_touches_depend_on(values_.queue().memory()));
        holder->settle();
    }
}

void Ports::show(const std::vector<panel::FamilyText>& message) {
    const std::set<GuestId> guests = values_.note_sent(message);
    try {
        session_->show(message);
    } catch (const Error& error) {
        if (error.status() == Status::port)
            throw;
        if (error.status() != Status::timeout) // it would only be refused again
            for (const panel::FamilyText& text : message)
                values_.queue().forget(text.place);
        for (const GuestId guest : guests)
            for (Host* holder : holders())
                holder->refuse(guest, error);
        if (guests.empty() && has_own_texts_ && error.status() == Status::bad_input)
            throw;
        if (guests.empty())
            refuse_(error);
    }
}

} // namespace idisp::run
