#include "idisp/protocols/intelligent/sim/display_double.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"

namespace idisp::sim {
namespace {

using Need = RunningCommand::Need;

constexpr std::size_t longest_line = 128;
constexpr std::array<std::size_t, 2> ring_sizes{8192, 1024};
constexpr std::size_t longest_history = 4096;

/// With instant timing input is handled as it comes, and ticks only give signs of life.
constexpr Duration instant_tick = 250ms;

} // namespace

DisplayDouble::DisplayDouble(DisplaySettings settings, Time start)
    : Device(settings.line, ring_sizes, start), board_{settings.firmware != nullptr ? *settings.firmware
                                                                                    : intelligent::documented_firmware,
                                                       pace(),
                                                       settings.times,
                                                       std::move(settings.flash),
                                                       uart(Channel::pc),
                                                       uart(Channel::ext),
                                                       hazards(),
                                                       start},
      screen_(board_, settings.font), now_(start), firmware_is_fixed_(settings.firmware != nullptr) {
    board_.on_text = std::move(settings.on_text);
    if (pace() == Pace::instant)
        board_.times.tick = instant_tick;
    for (const Fault& fault : settings.line.faults) {
        if (fault.kind == FaultKind::blank)
            board_.flash = {};
        else if (fault.kind == FaultKind::slow_erase)
            board_.times.erase = fault.erase;
    }
    end_command();
}

const intelligent::Firmware* DisplayDouble::offer_firmware(const intelligent::Firmware* wanted) {
    if (wanted != nullptr && !firmware_is_fixed_)
        board_.firmware = *wanted;
    return &board_.firmware;
}

void DisplayDouble::restart(Time now) {
    command_.reset();
    board_.clock = now;
    board_.pending.clear();
    board_.hangs = false;
    board_.say_raw(std::string_view("\0\xF8\x80", 3)); // the line glitches as the chip starts
    screen_.show(0);
    next_tick_ = board_.clock + board_.times.tick;
    ticks_ = 0;
}

void DisplayDouble::run_until(Time now) {
    now_ = now;
    while (!board_.hangs && board_.clock <= now) {
        const bool has_stepped = command_ ? step_in_command(now) : step_at_prompt(now);
        if (!has_stepped)
            return;
    }
}

bool DisplayDouble::step_at_prompt(Time now) {
    if (pace() == Pace::instant) {
        board_.clock = now;
        board_.pc.settle(now);
        if (poll_messages())
            return true;
        if (board_.pc.line_length(longest_line) > 0) {
            poll_commands();
            return true;
        }
    }
    if (next_tick_ > now)
        return false;
    board_.clock = std::max(board_.clock, next_tick_);
    const bool polls_commands = ++ticks_ % 2 == 0;
    board_.pc.settle(board_.clock);
    const bool command_waits = board_.pc.line_length(longest_line) > 0;
    if (polls_commands && !command_waits) // an empty poll is logged before the ext port is read
        poll_commands();
    poll_messages();
    if (polls_commands && command_waits && !board_.hangs)
        poll_commands();
    next_tick_ = board_.clock + board_.times.tick;
    return true;
}

bool DisplayDouble::step_in_command(Time now) {
    std::string input;
    if (command_->need() == Need::spare_cr && pace() == Pace::instant) {
        skip_cr_ = true;
    } else if (command_->need() == Need::spare_cr) {
        read(2);
    } else if (command_->need() != Need::time) {
        input = read(bytes_needed());
        if (input.empty()) {
            const Time arrival = board_.pc.next_arrival();
            if (arrival > now)
                return false;
            board_.clock = arrival;
            return true;
        }
    }
    command_->resume(input);
    if (command_->need() == Need::nothing)
        end_command();
    return true;
}

std::size_t DisplayDouble::bytes_needed() const {
    return command_ && command_->need() == Need::hex_pair ? 2 : longest_line;
}

std::string DisplayDouble::read(std::size_t most) {
    Uart& port = board_.pc;
    port.settle(board_.clock);
    if (skip_cr_ && !port.ring().empty()) {
        skip_cr_ = false;
        if (port.ring().front() == '\r')
            port.take(1);
    }
    return port.take(port.line_length(most));
}

void DisplayDouble::poll_commands() {
    const std::string line = read(longest_line);
    if (line.empty())
        board_.say("[cl] No data on uart.");
    else
        start_command(without_end(line));
}

bool DisplayDouble::poll_messages() {
    board_.ext.settle(board_.clock);
    const std::string line = board_.ext.take(board_.ext.line_length(longest_line));
    if (!line.empty())
        screen_.message(line);
    return !line.empty();
}

void DisplayDouble::start_command(std::string_view word) {
    if (history_.size() == longest_history)
        history_.erase(history_.begin(), history_.begin() + longest_history / 2);
    history_.emplace_back(word);
    if (word == "config") {
        board_.say("[cl] Okay, proceeding to configure screens.");
        command_ = start_config(board_);
    } else if (word == "bitmap") {
        board_.say("[cl] Okay, proceeding to write bitmap.");
        command_ = start_bitmap(board_);
    } else if (word == "delete bitmaps") {
        board_.say("[cl] Okay, marking all saved bitmaps for deletion.");
        delete_bitmaps(board_);
    } else if (word == "report screens") {
        board_.say("[cl] Okay, reporting screens.");
        report_screens(board_);
    } else if (word == "report bitmaps" || word == "hex report bitmaps") {
        const bool with_pixels = word.starts_with("hex");
        board_.say(with_pixels ? "[cl] Okay, printing bitmaps' hex data..." : "[cl] Okay, reporting bitmaps.");
        command_ = start_bitmap_report(board_, with_pixels);
    } else {
        history_.back().assign(1, '?');
        board_.say(format_text("[cl] Unexpected first msg. Got {}, which is not a recognised command.", word));
        for (const char* line : {"Known commands:", "config", "bitmap", "delete bitmaps", "report screens",
                                 "report bitmaps", "hex report bitmaps"})
            board_.say(format_text("[cl] {} ", line));
        return;
    }
    if (!command_ || command_->need() == Need::nothing)
        end_command();
}

void DisplayDouble::end_command() {
    command_.reset();
    screen_.redraw();
    next_tick_ = board_.clock + board_.times.tick;
    ticks_ = 0;
}

Time DisplayDouble::next_step() const {
    if (board_.hangs)
        return never;
    if (board_.clock > now_)
        return board_.clock;
    return command_ ? board_.pc.next_arrival() : next_tick_;
}

bool DisplayDouble::settled() const {
    if (board_.hangs || (command_ && command_->need() == Need::time))
        return true;
    const auto has_nothing_to_read = [](const Uart& port, std::size_t most) {
        return port.on_wire() == 0 && port.line_length(most) == 0;
    };
    return board_.clock <= now_ && has_nothing_to_read(board_.pc, bytes_needed()) &&
           (command_ || has_nothing_to_read(board_.ext, longest_line));
}

void DisplayDouble::greet(Time now) {
    advance(now);
    if (pace() == Pace::instant && at_prompt())
        poll_commands();
}

void DisplayDouble::touch(Point point, Time now) {
    advance(now);
    if (point.x < 0 || point.y < 0 || point.x >= intelligent::screen_area.width ||
        point.y >= intelligent::screen_area.height)
        throw bad_input(format_text("{},{} is not on the screen", point.x, point.y),
                        "x goes from 0 to 479, and y from 0 to 319");
    if (board_.hangs)
        throw Error(Status::refused, "the display hangs, and takes no touches", "`idisp sim reset` ends that");
    if (!at_prompt())
        throw Error(Status::refused, "the display is inside an unfinished command, and takes no touches",
                    "any idisp command on the PC port ends that, and so does `idisp sim reset`");
    board_.clock = std::max(board_.clock, now);
    const Time start = board_.clock;
    screen_.touch(point);
    next_tick_ += board_.clock - start; // the polls count only idle time
}

Json DisplayDouble::state() const {
    Json texts = Json::object();
    Json fills = Json::object();
    Json turns = Json::object();
    for (const auto& [id, view] : screen_.read_labels()) {
        const std::string key = std::to_string(number_of(id));
        texts.add(key, from_cp437(as_bytes(view.characters)));
        turns.add(key, view.turn);
        if (view.filled)
            fills.add(key, Json::object({{"share", *view.filled}, {"block", view.character_share}}));
    }
    return Json::object({{"protocol", "idisplay"},
                         {"firmware", board_.firmware.name},
                         {"screen", screen_.current()},
                         {"screens", store::read_screen_list(flash()).size()},
                         {"bitmaps", store::BitmapList::read(flash()).count},
                         {"at_prompt", at_prompt()},
                         {"texts", texts},
                         {"fills", fills},
                         {"turns", turns},
                         {"commands", Json::array_of(history_)},
                         {"received", received()},
                         {"dropped", dropped()}});
}

} // namespace idisp::sim
