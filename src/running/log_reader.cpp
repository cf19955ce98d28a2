#include "idisp/running/log_reader.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/display/replies.hpp"

namespace idisp::running {

std::optional<std::int64_t> LogReader::feed(ByteView bytes, Time now) {
    std::optional<std::int64_t> redrawn;
    for (const LineSplitter::Line& line : lines_.feed(as_text(bytes))) {
        const auto touch = display::parse_touch(line.text);
        const auto numbers = display::scan(line.text, "Current screen is:{}");
        if (touch && touch->type == display::ObjectType::screenbutton) {
            touch_leads_to_ = touch->value;
        } else if (numbers && touch_leads_to_ == numbers->front()) {
            queue_.hear_screen(numbers->front());
            touch_leads_to_.reset();
            redrawn.reset();
        } else if (numbers) {
            redrawn = numbers->front();
            queue_.hear_redraw(redrawn);
        } else if (display::classify(line.text).kind == display::ReplyKind::idle) {
            queue_.hear_poll(now);
            touch_leads_to_.reset();
        }
    }
    return redrawn;
}

} // namespace idisp::running
