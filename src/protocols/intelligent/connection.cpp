#include "idisp/protocols/intelligent/connection.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/serial/address.hpp"

namespace idisp::intelligent {
namespace {

constexpr std::size_t longest_line = 2 * max_object_data + 256;
constexpr Duration stop_check_interval = 100ms;

/// Any half-sent command ends within eight CRs; two more cover lines that were half sent themselves.
constexpr int most_unanswered_crs = 10;

/// A full ring of leftovers, read one short line a poll, can take longer than anyone would wait.
constexpr Duration longest_wait_for_prompt = 10min;

} // namespace

Error runaway_report() {
    return {Status::refused, "the display's flash is blank, as on a new board, and its report will not end",
            "reset the board, then run `idisp config deploy --clean LAYOUT` or `idisp bitmap delete --yes`"};
}

Connection::Connection(Port& port, const Clock& clock, Timing timing, Observer observer)
    : port_(port), clock_(clock), timing_(timing), observer_(std::move(observer)), writer_(port, clock, timing.byte),
      lines_(longest_line), last_byte_(clock.now()), last_progress_(clock.now()) {}

void Connection::send(std::string_view text) {
    writer_.write(as_bytes(text));
}

std::optional<Reply> Connection::listen(Time deadline) {
    if (replies_.empty()) {
        const Bytes bytes = port_.read(std::min(deadline, now() + stop_check_interval));
        bytes_heard_ += bytes.size();
        for (const LineSplitter::Line& line : lines_.feed(as_text(bytes)))
            replies_.push_back(classify(line.text));
        if (!bytes.empty())
            last_byte_ = now();
        if (!bytes.empty() && contains(lines_.partial().substr(0, 16), "[PAS]")) // one object's line can take seconds
            last_progress_ = now();
    }
    if (replies_.empty())
        return std::nullopt;
    Reply reply = std::move(replies_.front());
    replies_.pop_front();
    if (const auto screen = reply.kind == ReplyKind::log ? parse_screen(reply.line) : std::nullopt)
        screen_ = screen;
    if (reply.kind == ReplyKind::event) {
        ++events_heard_;
    } else if (reply.kind != ReplyKind::noise) {
        ++known_lines_;
        last_progress_ = now();
    }
    return reply;
}

Duration Connection::quiet_for() const {
    return now() - std::max(last_progress_, drained());
}

void Connection::throw_if_timed_out(std::string_view waiting_for) const {
    if (quiet_for() >= timing_.timeout)
        throw Error(Status::timeout,
                    format_text("the display on {} fell silent for {:g} s, before {}", port_.name(),
                                to_seconds(timing_.timeout), waiting_for),
                    format_text("check its power and {}, then run the command again", way_to(port_.name())));
}

void Connection::throw_if_stopped() const {
    if (observer_.stop_requested())
        throw interrupted();
}

void Connection::begin(Verb verb, std::string_view ahead) {
    const bool first = step_ == Step::unknown || step_ == Step::hurried;
    if (first) {
        port_.discard_input();
        last_byte_ = last_progress_ = now();
        if (step_ == Step::hurried && ahead.empty()) {
            throw_if_stopped();
            send(word_of(verb) + '\r');
            if (await_first_reply(verb, false))
                return;
        } else if (!reach(Goal::empty_poll)) {
            throw no_answer();
        }
        confirm();
    }
    send_until_accepted(verb, ahead, first);
}

void Connection::begin_again(Verb verb) {
    if (!await_first_reply(verb, true))
        send_until_accepted(verb, {}, true);
}

/// True once the display has taken up `verb`. False if our word was lost among an earlier run's input; the display has
/// then been brought to an empty poll.
bool Connection::await_first_reply(Verb verb, bool met_leftovers) {
    first_verb_ = verb;
    confirm(); // unless it is only presumed, below
    for (const Time give_up = now() + longest_wait_for_prompt; now() < give_up;) {
        if (verb != Verb::bitmap && verb != Verb::delete_bitmaps) // which are seen through, as below
            throw_if_stopped();
        const Time silent = std::max(last_progress_, drained()) + std::min(missed_poll(), timing_.timeout);
        const auto reply = listen(silent);
        if (!reply && now() >= silent)
            break;
        if (!reply || reply->kind == ReplyKind::noise || reply->kind == ReplyKind::event)
            continue;
        if (reply->kind == ReplyKind::accepted && reply->verb == verb) {
            step_ = Step::presumed;
            return true;
        }
        if (reply->kind == ReplyKind::idle) // with no leftovers, our word has just missed that poll
            return !met_leftovers && await_acceptance(verb, true);
        const bool harmless = reply->kind == ReplyKind::log || reply->kind == ReplyKind::redraw ||
                              reply->kind == ReplyKind::report_line || reply->kind == ReplyKind::report_end;
        met_leftovers = met_leftovers || !harmless;
        watch_leftovers(*reply, !harmless, Goal::empty_poll);
    }
    if (!reach(Goal::empty_poll, true))
        throw no_answer();
    return false;
}

void Connection::await_confirmation() {
    while (presumes()) {
        throw_if_stopped();
        const auto reply = listen(never);
        throw_if_timed_out("it was ready for the next command");
        if (reply && reply->kind == ReplyKind::idle)
            confirm();
        else if (reply && (reply->kind == ReplyKind::unknown_command ||
                           (reply->kind == ReplyKind::accepted && reply->verb != first_verb_)))
            fall_out_of_step();
    }
}

void Connection::fall_out_of_step() {
    if (!reach(Goal::empty_poll, true))
        throw no_answer();
    confirm();
    throw OutOfStep();
}

/// Only the first command can find half a line of somebody else's in the ring, which spoils it. Later, that would be a
/// byte too many in our own data, and must not be passed over.
void Connection::send_until_accepted(Verb verb, std::string_view ahead, bool first) {
    const bool may_repeat = first && ahead.empty();
    for (int attempts = may_repeat ? 3 : 1; attempts > 0; --attempts) {
        throw_if_stopped();
        send(word_of(verb) + '\r' + std::string(ahead));
        if (await_acceptance(verb, may_repeat))
            return;
    }
    throw Error(Status::timeout,
                format_text("the display on {} is running, but `{}` did not reach it", port_.name(), word_of(verb)),
                "check the wire to the display's RX pin, then run the command again");
}

/// False once it is certain that the display has not got the command.
bool Connection::await_acceptance(Verb verb, bool may_repeat) {
    const Time sent = drained();
    const Time give_up = sent + longest_wait_for_prompt;
    // A display that has taken `bitmap` or `config` waits for ever, so those are seen through.
    const bool may_leave = verb != Verb::bitmap && verb != Verb::config && verb != Verb::delete_bitmaps;
    int empty_polls = 0;
    bool spoilt = false;
    while (now() < give_up) {
        if (may_leave)
            throw_if_stopped();
        const auto reply = listen(never);
        throw_if_timed_out(format_text("it took up `{}`", word_of(verb)));
        if (!reply)
            continue;
        if (reply->kind == ReplyKind::accepted && reply->verb == verb) {
            confirm();
            return true;
        }
        // The first reply was to an earlier run's word, and this is ours. Nothing came between, so it tells the same.
        if (presumes() && reply->kind == ReplyKind::accepted && reply->verb == first_verb_)
            continue;
        if (presumes() && (reply->kind == ReplyKind::accepted || reply->kind == ReplyKind::unknown_command))
            fall_out_of_step();
        if (reply->kind == ReplyKind::accepted || (reply->kind == ReplyKind::unknown_command && !may_repeat))
            throw Error(Status::refused,
                        format_text("the display answered `{}` with {}", word_of(verb), quote(reply->line)),
                        "bytes are being changed on the way: check the display's wiring and --baud, then run the "
                        "command again");
        spoilt = spoilt || reply->kind == ReplyKind::unknown_command;
        if (reply->kind == ReplyKind::idle && (spoilt || (++empty_polls >= 3 && now() > sent + timing_.poll)))
            return false;
    }
    return false;
}

void Connection::abandon() {
    last_progress_ = now();
    reach(Goal::end_of_command);
}

Duration Connection::between_crs() const {
    return 200ms + timing_.lag;
}

Duration Connection::missed_poll() const {
    return std::clamp(timing_.timeout - 2 * between_crs(), timing_.poll * 13 / 10, timing_.poll * 9 / 4);
}

/// A display at its prompt prints a line at every poll, so a longer silence means that it waits inside a
/// command. CRs, one at a time, end that. None is sent while it is known to be at its prompt, where each would
/// cost a poll, however slow its polls turn out to be.
bool Connection::reach(Goal goal, bool own_word_sent) {
    const Time give_up = now() + longest_wait_for_prompt;
    bool stuck = goal == Goal::end_of_command;
    bool at_prompt = false;
    int unanswered = 0;
    Duration patience = stuck ? between_crs() : missed_poll();
    while (now() < give_up) {
        if (goal == Goal::empty_poll)
            throw_if_stopped();
        const bool may_send = !at_prompt && unanswered < most_unanswered_crs;
        const Time next_cr = may_send ? std::max(last_byte_, drained()) + patience : never;
        const auto reply = listen(next_cr);
        if (reply && reply->kind != ReplyKind::noise && reply->kind != ReplyKind::event) {
            const bool ended = ends_command(reply->kind);
            if (goal == Goal::empty_poll && reply->kind == ReplyKind::idle)
                return true;
            watch_leftovers(*reply, stuck || own_word_sent, goal);
            if (goal == Goal::end_of_command && ended)
                return true;
            at_prompt = ended || (at_prompt && reply->kind != ReplyKind::accepted);
            stuck = stuck && !ended;
            patience = stuck ? timing_.erase + between_crs() : missed_poll();
            unanswered = 0;
        } else if (now() >= next_cr) {
            send("\r");
            stuck = true;
            patience = between_crs();
            ++unanswered;
        } else if (now() - last_progress_ >= timing_.timeout &&
                   (unanswered == 0 || now() >= drained() + 2 * between_crs())) {
            return false; // but not in the middle of a run of CRs, however short the timeout
        }
    }
    return false;
}

void Connection::watch_leftovers(const Reply& reply, bool after_crs, Goal goal) {
    if (after_crs && (reply.kind == ReplyKind::bitmap_partial || reply.kind == ReplyKind::bitmap_written))
        cut_bitmaps_.push_back(static_cast<BitmapNumber>(reply.numbers[0]));
    if (goal == Goal::end_of_command)
        return;
    if (after_crs && (reply.kind == ReplyKind::bitmap_partial || reply.kind == ReplyKind::refusal))
        observer_.notice("the display was waiting for the rest of an unfinished command, which has now been ended");
    if (reply.kind == ReplyKind::unknown_command && ++leftover_commands_ == 3)
        observer_.notice("the display is working through input left by an earlier run, at about two seconds a line; "
                         "resetting the board is quicker");
    if (reply.kind == ReplyKind::accepted)
        leftover_bitmaps_ = 0;
    if (const auto entry = scan(reply.line, " stored @ sector {}"))
        if (entry->front() > last_bitmap_sector || ++leftover_bitmaps_ > max_bitmaps)
            throw runaway_report();
}

Error Connection::no_answer() const {
    const std::string port = port_.name();
    if (known_lines_ > 0)
        return {Status::timeout, format_text("the display on {} does not get ready for a new command", port),
                "reset the board; if it is just slow, raise --timeout"};
    if (events_heard_ > 0)
        return {Status::timeout, format_text("{} sends only touch events, so it is the display's ext port", port),
                "give the PC port as --port, and this one as --ext-port"};
    const auto address = network_address(port);
    const bool server_sets_baud = address && address->scheme == NetworkScheme::socket;
    if (bytes_heard_ > 0)
        return {Status::timeout,
                format_text("{} came from {}, but no line of an Intelligent Display: the baud rate is probably wrong",
                            counted(bytes_heard_, "byte"), port),
                format_text("{} 115200; for another kind of display, give --protocol",
                            server_sets_baud ? "set the server on " + address->host + " to"
                                             : "the display runs at --baud")};
    return {
        Status::timeout, format_text("no answer on {}: the port is silent", port),
        "check the power and that RX and TX are crossed; the ext port is silent too, so try the display's other port"};
}

} // namespace idisp::intelligent
