#include "idisp/protocols/intelligent/flasher.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/protocols/intelligent/cost.hpp"
#include "idisp/protocols/intelligent/transfers.hpp"

namespace idisp::intelligent {
namespace {

/// A report that is longer than this will never end. The longest real one has all stored screens in hex.
constexpr std::size_t longest_report = std::size_t{16} << 20;

Observer stopping_only_while(Observer observer, const bool& stoppable) {
    observer.stop_requested = [asked = observer.stop_requested, &stoppable] { return stoppable && asked(); };
    return observer;
}

} // namespace

void Work::add(Size bitmap) {
    ++commands;
    bytes += static_cast<std::size_t>(bitmap.area()) * 4;
}

void Work::add(const Config& config) {
    ++commands;
    for (const Screen& screen : config)
        for (const Object& object : screen)
            bytes += encode_header(object).size() + 2 * object.data.size();
}

StoreRefusal full_store() {
    return {Status::refused, "the display's bitmap store is full",
            "empty it with `idisp bitmap delete --yes`, or deploy with --clean"};
}

void throw_if_ended(const Reply& reply, std::string_view what) {
    // A blank store is refused as full too, but the last sector that it claims to use does not exist.
    if (reply.kind == ReplyKind::store_full && reply.numbers[0] > last_bitmap_sector + 1)
        throw BlankStore(Status::refused, "the display's bitmap store is not formatted, as on a new board",
                         "format it with `idisp bitmap delete --yes`");
    if (reply.kind == ReplyKind::store_full)
        throw full_store();
    if (reply.kind == ReplyKind::idle || reply.kind == ReplyKind::unknown_command || reply.kind == ReplyKind::redraw)
        throw Error(Status::refused, format_text("the display restarted or gave up in the middle of {}", what),
                    "check its power supply, then run the command again");
    if (ends_command(reply.kind))
        throw Error(
            Status::refused, format_text("the display refused {}: {}", what, quote(reply.line)),
            "check the display's wiring and run the command again; -v shows the bytes that are sent and received");
}

Flasher::Flasher(Port& port, const Clock& clock, Timing timing, Observer observer)
    : pc_port_(port, clock, timing, stopping_only_while(std::move(observer), stoppable_)) {}

void Flasher::expect(Work work) {
    expected_ = {done_.commands + work.commands, done_.bytes + work.bytes};
}

void Flasher::start(std::string activity, Verb verb, std::string_view ahead) {
    activity_ = std::move(activity);
    advance(0);
    pc_port_.begin(verb, ahead);
    ++done_.commands;
    advance(ahead.size());
}

void Flasher::advance(std::size_t bytes) {
    done_.bytes += bytes;
    const Timing& timing = pc_port_.timing();
    const auto cost = [&](const Work& work) {
        return times(timing.poll, work.commands) + times(timing.byte, work.bytes);
    };
    const Duration done = cost(done_);
    const Duration total = std::max({cost(expected_), done, Duration(1)});
    pc_port_.observer().progress({activity_, to_seconds(done) / to_seconds(total), total - done});
}

BitmapNumber Flasher::upload(const Bitmap& bitmap, Room room) {
    const std::string header = encode_header(bitmap.size());
    const std::string text = header + to_hex(encode_raw(bitmap.pixels()));
    // If the display refuses the command, it reads the data as commands, one line at each poll. So data goes ahead of
    // the poll only if the store is known to have room.
    std::size_t ahead = 0;
    if (room == Room::confirmed)
        ahead = std::min(text.size(), header.size() + digits_ahead_of_poll);
    start(format_text("sending a {} bitmap", to_text(bitmap.size())), Verb::bitmap,
          std::string_view(text).substr(0, ahead));
    for (;;) {
        try {
            return transfer_bitmap(pc_port_, bitmap.size(), text, ahead, [this](std::size_t bytes) { advance(bytes); });
        } catch (const OutOfStep&) {
            pc_port_.begin_again(Verb::bitmap);
        }
    }
}

/// On a network, the display may refuse the screens only because bytes arrived at the wrong moment. They are then sent
/// again with longer pauses, up to three times in all.
void Flasher::configure(const Config& config) {
    constexpr int most_attempts = 3;
    for (int attempt = 1;; ++attempt) {
        start("sending the screens", Verb::config);
        try {
            const Duration margin = timing().margin + (attempt - 1) * timing().lag;
            return transfer_config(pc_port_, config, margin, [this](std::size_t bytes) { advance(bytes); });
        } catch (const Error& error) {
            if (!timing().is_uneven() || error.status() != Status::refused || attempt == most_attempts)
                throw;
        }
        notice("the screens did not arrive whole; sending them again, more slowly");
        pc_port_.start_afresh();
    }
}

void Flasher::delete_bitmaps() {
    start("deleting the bitmaps", Verb::delete_bitmaps);
    for (;;) {
        const auto reply = pc_port_.listen(never);
        if (reply && reply->kind == ReplyKind::deleted)
            return;
        if (reply)
            throw_if_ended(*reply, "the deletion");
        pc_port_.throw_if_timed_out("it confirmed the deletion");
    }
}

Words Flasher::report(Verb verb, std::string activity) {
    start(std::move(activity), verb);
    Words lines;
    for (std::size_t size = 0;;) {
        pc_port_.throw_if_stopped();
        auto reply = pc_port_.listen(never);
        pc_port_.throw_if_timed_out("its report was complete");
        if (!reply)
            continue;
        if (reply->kind == ReplyKind::report_end)
            return lines;
        throw_if_ended(*reply, "its report");
        if (reply->kind != ReplyKind::report_line)
            continue;
        const auto total = scan(reply->line, "here are {} "); // "There are" bitmaps, or "there are" screens
        size += reply->line.size();
        if ((total && total->front() > max_bitmaps) || size > longest_report)
            throw runaway_report();
        lines.push_back(std::move(reply->line));
    }
}

ScreenReport Flasher::report_screens() {
    return parse_screen_report(report(Verb::report_screens, "reading the screens"));
}

BitmapReport Flasher::report_bitmaps(bool with_pixels) {
    return parse_bitmap_report(
        report(with_pixels ? Verb::hex_report_bitmaps : Verb::report_bitmaps, "reading the list of bitmaps"));
}

std::optional<int> Flasher::current_screen() {
    listen_for_screen(now() + timing().poll * 3 / 4);
    return pc_port_.screen();
}

const Firmware& Flasher::firmware() {
    listen_for_screen(now() + timing().timeout);
    return pc_port_.is_published_firmware() ? published_firmware : documented_firmware;
}

/// It also ends at the next poll.
void Flasher::listen_for_screen(Time deadline) {
    while (!pc_port_.screen() && done_.commands > 0 && now() < deadline) {
        std::optional<Reply> reply = listen(deadline);
        if (reply && !belongs_between_commands(reply->kind))
            return put_back(std::move(*reply));
    }
}

void Flasher::without_stopping(const std::function<void()>& job) {
    stoppable_ = false;
    try {
        job();
    } catch (...) {
        stoppable_ = true;
        throw;
    }
    stoppable_ = true;
}

} // namespace idisp::intelligent
