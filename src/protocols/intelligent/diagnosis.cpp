#include "idisp/protocols/intelligent/diagnosis.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/redraw.hpp"

namespace idisp::intelligent {
namespace {

/// Sets the role and the poll. The first line may have been on its way already, so the poll is taken from the second
/// and third. Only idle time counts towards a poll, so any other line starts the count again.
void listen_for_polls(Port& port, const Clock& clock, const Timing& timing, const Observer& observer,
                      Diagnosis& found) {
    port.discard_input();
    LineSplitter lines(256);
    std::vector<Time> polls;
    const Time give_up = clock.now() + 3 * timing.timeout;
    Time deadline = clock.now() + timing.timeout;
    while (polls.size() < 3 && clock.now() < std::min(deadline, give_up)) {
        if (observer.stop_requested())
            throw interrupted();
        const Bytes bytes = port.read(std::min(deadline, clock.now() + 100ms));
        if (found.role == Role::silent && !bytes.empty())
            found.role = Role::unknown;
        for (const LineSplitter::Line& line : lines.feed(as_text(bytes))) {
            const ReplyKind kind = classify(line.text).kind;
            if (kind == ReplyKind::event && found.role != Role::pc)
                found.role = Role::ext;
            if (kind == ReplyKind::event || kind == ReplyKind::noise)
                continue;
            found.role = Role::pc;
            deadline = clock.now() + timing.timeout;
            if (contains(line.text, "Bitmap #65535 stored @ sector 65535"))
                throw runaway_report();
            if (kind == ReplyKind::idle && (polls.empty() || clock.now() > polls.back()))
                polls.push_back(clock.now());
            else if (kind != ReplyKind::idle && !contains(line.text, "[epc]"))
                polls.clear();
        }
    }
    if (polls.size() >= 3)
        found.poll = polls[2] - polls[1];
}

/// No command asks safely whether the store is blank, but it is not if the display draws a bitmap from it. If the log
/// lists no objects, assume that stored screens with bitmaps mean a formatted store.
bool store_is_formatted(const Config& config, const Redraw& redraw) {
    return redraw.lists_objects ? redraw.drew_a_bitmap : names_a_bitmap(config);
}

StoreState state_of(const BitmapReport& report) {
    if (std::any_of(report.bitmaps.begin(), report.bitmaps.end(),
                    [](const StoredBitmap& stored) { return !stored.has_header; }))
        return StoreState::damaged;
    const bool tight = report.free_sectors() < bitmap_sectors / 10 || count_of(report.bitmaps) > max_bitmaps * 9 / 10;
    return tight ? StoreState::nearly_full : StoreState::fine;
}

} // namespace

Diagnosis diagnose(Port& port, const Clock& clock, Timing timing, Observer observer) {
    Diagnosis found;
    try {
        listen_for_polls(port, clock, timing, observer, found);
        if (found.role == Role::pc && !found.poll)
            throw Error(Status::timeout, "the display is busy, and does not get ready for a new command",
                        "reset the board");
        if (!found.poll)
            return found;
        timing.poll = std::max(timing.poll, *found.poll);
        timing.timeout = std::max(timing.timeout, 3 * timing.poll);
        Flasher flasher(port, clock, timing, std::move(observer));
        const Config& config = found.screens.emplace(flasher.report_screens()).config;
        const Redraw redraw = watch_redraw(flasher);
        found.published_log = &flasher.firmware() == &published_firmware;
        if (store_is_formatted(config, redraw)) {
            found.bitmaps = flasher.report_bitmaps(false);
            found.store = state_of(found.bitmaps);
        }
    } catch (const Error& error) {
        if (error.status() == Status::interrupted)
            throw;
        if (std::string_view(error.what()) == runaway_report().what())
            found.store = StoreState::blank;
        found.problem = error;
    }
    return found;
}

Duration text_interval_for(Duration poll) {
    // The ext port is polled twice as often. A tenth more leaves time for drawing the text, and for catching up after
    // a delay.
    const Duration interval = poll * 11 / 20;
    constexpr Duration step = 50ms;
    return divide_up(interval.count(), step.count()) * step;
}

} // namespace idisp::intelligent
