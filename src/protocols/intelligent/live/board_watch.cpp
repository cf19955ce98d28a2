#include "idisp/protocols/intelligent/live/board_watch.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/replies.hpp"

#include <utility>

namespace idisp::intelligent {
namespace {

/// Far longer than any poll. After such a gap, assume that the board was without power and may have been replaced.
constexpr Duration longest_gap_in_log = 15s;
/// The longest pause within a redraw's log, and how long further objects are waited for after the last expected one.
constexpr Duration time_for_an_object = 3s;
constexpr Duration time_for_more_objects = 250ms;

} // namespace

void BoardWatch::hear(ByteView log, Time now) {
    for (const LineSplitter::Line& line : lines_.feed(as_text(log))) {
        if (last_line_at_ && now > *last_line_at_ + longest_gap_in_log)
            needs_check_ = true;
        last_line_at_ = now;
        hear_line(line.text, now);
    }
}

void BoardWatch::hear_line(std::string_view line, Time now) {
    const ReplyKind kind = classify(line).kind;
    const std::optional<Touch> touch = parse_touch(line);
    const bool has_moved_on = !belongs_between_commands(kind) || contains(line, "TOUCH =");
    if (has_moved_on)
        end_redraw();
    if (!belongs_between_commands(kind))
        redraw_has_cause_ = ends_command(kind) && kind != ReplyKind::idle && kind != ReplyKind::unknown_command;
    if (touch && touch->type == ObjectType::screenbutton)
        redraw_has_cause_ = true;

    if (const std::optional<int> screen = parse_screen(line)) {
        if (!redraw_has_cause_)
            begin_redraw(*screen, now);
        redraw_has_cause_ = false;
    } else if (redraw_) {
        if (!needs_check_ && !fits(*redraw_, line))
            needs_check_ = true;
        const bool is_whole = redraw_->drawn >= redraw_->expected.size();
        redraw_->ends_at = now + (is_whole ? time_for_more_objects : time_for_an_object);
    }
}

void BoardWatch::begin_redraw(int screen, Time now) {
    if (screen >= count_of(screens_))
        needs_check_ = true;
    else
        redraw_ = Redraw{.expected = screens_[static_cast<std::size_t>(screen)], .ends_at = now + time_for_an_object};
}

/// Whether the line agrees with the expected screen. It also counts the objects that have been drawn.
bool BoardWatch::fits(Redraw& redraw, std::string_view line) {
    if (contains(line, "Limiting objects")) // as on a board that has never had any screens
        return false;
    const std::optional<DrawnObject> drawn = parse_drawn_object(line);
    if (drawn)
        ++redraw.drawn;
    if (redraw.drawn == 0 || redraw.drawn > redraw.expected.size())
        return !drawn;
    const Object& object = redraw.expected[redraw.drawn - 1];
    const Rect box = object.box;
    if (const auto numbers = scan(line, "Element values: {} {} {} {}"))
        return *numbers == std::vector{box.x, box.right(), box.y, box.bottom()};
    if (const auto numbers = scan(line, "Drawing bitmap at [{} , {}]"))
        return *numbers == std::vector{box.x, box.y};
    return !drawn || (drawn->type == object.type && drawn->id == object.id);
}

void BoardWatch::end_redraw() {
    if (redraw_ && redraw_->drawn < redraw_->expected.size())
        needs_check_ = true;
    redraw_.reset();
}

bool BoardWatch::take_need_for_check(Time now) {
    if (now >= comparing_until())
        end_redraw();
    return std::exchange(needs_check_, false);
}

} // namespace idisp::intelligent
