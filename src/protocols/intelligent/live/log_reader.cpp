#include "idisp/protocols/intelligent/live/log_reader.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/protocols/intelligent/replies.hpp"

namespace idisp::intelligent {

std::optional<std::int64_t> LogReader::feed(ByteView bytes, Time now) {
    std::optional<std::int64_t> redrawn;
    for (const LineSplitter::Line& line : lines_.feed(as_text(bytes))) {
        const auto touch = parse_touch(line.text);
        const auto numbers = scan(line.text, "Current screen is:{}");
        if (touch && touch->type == ObjectType::screenbutton) {
            touch_leads_to_ = touch->value;
        } else if (numbers && touch_leads_to_ == numbers->front()) {
            queue_.hear_screen(numbers->front());
            touch_leads_to_.reset();
            redrawn.reset();
        } else if (numbers) {
            redrawn = numbers->front();
            queue_.hear_redraw(redrawn);
        } else if (classify(line.text).kind == ReplyKind::idle) {
            queue_.hear_poll(now);
            touch_leads_to_.reset();
        }
    }
    return redrawn;
}

} // namespace idisp::intelligent
