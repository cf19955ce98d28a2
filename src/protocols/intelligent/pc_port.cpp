#include "idisp/protocols/intelligent/pc_port.hpp"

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

/// The display reads one line of leftovers at each poll. A buffer full of short lines would take hours, so give up.
constexpr Duration longest_wait_for_prompt = 10min;

} // namespace

Error runaway_report() {
    return {Status::refused, "the display's flash is blank, as on a new board, and its report will not end",
            "reset the board, then run `idisp config deploy --clean LAYOUT` or `idisp bitmap delete --yes`"};
}

PcPort::PcPort(Port& port, const Clock& clock, Timing timing, Observer observer)
    : port_(port), clock_(clock), timing_(timing), observer_(std::move(observer)), writer_(port, clock, timing.byte),
      lines_(longest_line), last_byte_(clock.now()), last_progress_(clock.now()) {}

void PcPort::send(std::string_view text) {
    writer_.write(as_bytes(text));
}

std::optional<Reply> PcPort::listen(Time deadline) {
    if (replies_.empty()) {
        const Bytes bytes = port_.read(std::min(deadline, now() + stop_check_interval));
        bytes_heard_ += bytes.size();
        for (const LineSplitter::Line& line : lines_.feed(as_text(bytes)))
            replies_.push_back(classify(line.text));
        if (!bytes.empty()) {
            last_byte_ = now();
            // A report's line for one object can take seconds to arrive, so a part of one counts as progress.
            if (contains(lines_.partial().substr(0, 16), "[PAS]"))
                last_progress_ = now();
        }
    }
    if (replies_.empty())
        return std::nullopt;
    Reply reply = std::move(replies_.front());
    replies_.pop_front();
    if (reply.kind == ReplyKind::log) {
        if (const auto screen = parse_screen(reply.line)) {
            screen_ = screen;
            is_published_firmware_ = marks_published_firmware(reply.line);
        }
    }
    if (reply.kind == ReplyKind::event) {
        ++events_heard_;
    } else if (reply.kind != ReplyKind::noise) {
        ++known_lines_;
        last_progress_ = now();
    }
    return reply;
}

Duration PcPort::quiet_for() const {
    return now() - std::max(last_progress_, drained());
}

void PcPort::throw_if_timed_out(std::string_view waiting_for) const {
    if (quiet_for() >= timing_.timeout)
        throw Error(Status::timeout,
                    format_text("the display on {} fell silent for {:g} s, before {}", port_.name(),
                                to_seconds(timing_.timeout), waiting_for),
                    format_text("check its power and {}, then run the command again", way_to(port_.name())));
}

void PcPort::throw_if_stopped() const {
    if (observer_.stop_requested())
        throw interrupted();
}

void PcPort::begin(Verb verb, std::string_view ahead) {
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

void PcPort::begin_again(Verb verb) {
    if (!await_first_reply(verb, true))
        send_until_accepted(verb, {}, true);
}

/// True once the display has taken up `verb`. False if our word was lost among an earlier run's input; the display has
/// then been brought to an empty poll.
bool PcPort::await_first_reply(Verb verb, bool met_leftovers) {
    first_verb_ = verb;
    confirm(); // this becomes `presumed` below, if the display takes `verb` before a poll has been empty
    const bool may_stop = verb != Verb::bitmap && verb != Verb::delete_bitmaps; // see `await_acceptance`
    for (const Time give_up = now() + longest_wait_for_prompt; now() < give_up;) {
        if (may_stop)
            throw_if_stopped();
        const Time quiet_since = std::max(last_progress_, drained());
        const Time deadline = quiet_since + std::min(silence_before_cr(), timing_.timeout);
        const auto reply = listen(deadline);
        if (!reply && now() >= deadline)
            break;
        if (!reply || reply->kind == ReplyKind::noise || reply->kind == ReplyKind::event)
            continue;
        if (reply->kind == ReplyKind::accepted && reply->verb == verb) {
            step_ = Step::presumed;
            return true;
        }
        if (reply->kind == ReplyKind::idle) {
            if (met_leftovers) // they have swallowed our word
                return false;
            return await_acceptance(verb, true); // our word has only come too late for this poll
        }
        const bool harmless = reply->kind == ReplyKind::log || reply->kind == ReplyKind::redraw ||
                              reply->kind == ReplyKind::report_line || reply->kind == ReplyKind::report_end;
        met_leftovers = met_leftovers || !harmless;
        watch_leftovers(*reply, true, Goal::empty_poll);
    }
    if (!reach(Goal::empty_poll, true))
        throw no_answer();
    return false;
}

void PcPort::await_confirmation() {
    while (presumes()) {
        throw_if_stopped();
        const auto reply = listen(never);
        throw_if_timed_out("it was ready for the next command");
        if (!reply)
            continue;
        const bool took_other_command = reply->kind == ReplyKind::accepted && reply->verb != first_verb_;
        if (reply->kind == ReplyKind::idle)
            confirm();
        else if (took_other_command || reply->kind == ReplyKind::unknown_command)
            fall_out_of_step();
    }
}

/// Waits for an empty poll, so that whoever catches `OutOfStep` can start again in step.
void PcPort::fall_out_of_step() {
    if (!reach(Goal::empty_poll, true))
        throw no_answer();
    confirm();
    throw OutOfStep();
}

/// An earlier run may have left half a line in the display's buffer, which garbles our first command. So that one may
/// be sent again. If a later command is garbled, our own data had a byte too many, and that must be reported.
void PcPort::send_until_accepted(Verb verb, std::string_view ahead, bool first) {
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
bool PcPort::await_acceptance(Verb verb, bool may_repeat) {
    const Time sent = drained();
    const Time give_up = sent + longest_wait_for_prompt;
    // A command that has been sent cannot be taken back. So a stop request has to wait if the command changes what the
    // display stores. After `bitmap` or `config`, the display would also be left waiting for ever for the data.
    const bool may_stop = verb != Verb::bitmap && verb != Verb::config && verb != Verb::delete_bitmaps;
    int empty_polls = 0;
    bool word_was_garbled = false;
    while (now() < give_up) {
        if (may_stop)
            throw_if_stopped();
        const auto reply = listen(never);
        throw_if_timed_out(format_text("it took up `{}`", word_of(verb)));
        if (!reply)
            continue;
        if (reply->kind == ReplyKind::accepted && reply->verb == verb) {
            confirm();
            return true;
        }
        // The display takes our first command only now, so the reply that we used was to a leftover. That was the same
        // command, and no other came between the two, so its reply was as good as ours.
        if (presumes() && reply->kind == ReplyKind::accepted && reply->verb == first_verb_)
            continue;
        if (presumes() && (reply->kind == ReplyKind::accepted || reply->kind == ReplyKind::unknown_command))
            fall_out_of_step();
        if (reply->kind == ReplyKind::accepted || (reply->kind == ReplyKind::unknown_command && !may_repeat))
            throw Error(Status::refused,
                        format_text("the display answered `{}` with {}", word_of(verb), quote(reply->line)),
                        "bytes are being changed on the way: check the display's wiring and --baud, then run the "
                        "command again");
        if (reply->kind == ReplyKind::unknown_command)
            word_was_garbled = true;
        if (reply->kind != ReplyKind::idle)
            continue;
        ++empty_polls;
        const bool word_was_lost = empty_polls >= 3 && now() > sent + timing_.poll;
        if (word_was_garbled || word_was_lost)
            return false;
    }
    return false;
}

void PcPort::abandon() {
    last_progress_ = now();
    reach(Goal::end_of_command);
}

Duration PcPort::between_crs() const {
    return 200ms + timing_.lag;
}

/// After this much silence the display is taken to be waiting inside a command. It is 5.2 s with the default timing. A
/// short timeout shortens it, but it stays longer than a poll.
Duration PcPort::silence_before_cr() const {
    return std::clamp(timing_.timeout - 2 * between_crs(), timing_.poll * 13 / 10, timing_.poll * 9 / 4);
}

/// Waits for the goal, and returns false if it does not come in time.
///
/// A display at its prompt prints a line at every poll, so a longer silence means that it is inside a command. There it
/// would wait for ever, so we send CRs, one at a time, until the command ends. No CR is sent while the display is known
/// to be at its prompt, even if its polls are slow, because there each CR would use up a poll.
bool PcPort::reach(Goal goal, bool own_word_sent) {
    const Time give_up = now() + longest_wait_for_prompt;
    bool stuck = goal == Goal::end_of_command;
    bool at_prompt = false;
    int unanswered = 0;
    Duration patience = stuck ? between_crs() : silence_before_cr();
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
            patience = stuck ? timing_.erase + between_crs() : silence_before_cr();
            unanswered = 0;
        } else if (now() >= next_cr) {
            send("\r");
            stuck = true;
            patience = between_crs();
            ++unanswered;
        } else if (now() - last_progress_ >= timing_.timeout) {
            // However short the timeout is, do not give up in the middle of a run of CRs.
            const bool awaits_answer_to_cr = unanswered > 0 && now() < drained() + 2 * between_crs();
            if (!awaits_answer_to_cr)
                return false;
        }
    }
    return false;
}

/// Takes note of a reply to a leftover, or to a command that we abandon. `got_our_bytes` says that our word or our CRs
/// may have been read as that command's data. A bitmap is then damaged, even if the display calls it written.
void PcPort::watch_leftovers(const Reply& reply, bool got_our_bytes, Goal goal) {
    if (got_our_bytes && (reply.kind == ReplyKind::bitmap_partial || reply.kind == ReplyKind::bitmap_written))
        cut_bitmaps_.push_back(static_cast<BitmapNumber>(reply.numbers[0]));
    if (goal == Goal::end_of_command)
        return;
    if (got_our_bytes && (reply.kind == ReplyKind::bitmap_partial || reply.kind == ReplyKind::refusal))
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

Error PcPort::no_answer() const {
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
