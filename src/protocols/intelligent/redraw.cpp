#include "idisp/protocols/intelligent/redraw.hpp"

namespace idisp::intelligent {
namespace {

void take_note(Redraw& redraw, std::string_view line) {
    if (const auto drawn = scan(line, "Drawing bitmap at [{} , {}], {} pixels")) {
        const int pixels = drawn->back();
        redraw.drew_a_bitmap = pixels > 0 && pixels <= max_drawn_pixels;
    }
    if (const auto object = parse_drawn_object(line)) {
        redraw.lists_objects = true;
        redraw.needs_a_bitmap = redraw.needs_a_bitmap || !bitmap_fields(object->type).empty();
    }
}

} // namespace

Redraw watch_redraw(Flasher& flasher) {
    const Duration poll = flasher.timing().poll;
    Redraw redraw;
    Time deadline = flasher.now() + poll * 3 / 4;
    while (!redraw.drew_a_bitmap && flasher.now() < deadline) {
        auto reply = flasher.listen(deadline);
        if (!reply || reply->kind == ReplyKind::noise || reply->kind == ReplyKind::event)
            continue;
        if (reply->kind != ReplyKind::log && reply->kind != ReplyKind::redraw) {
            flasher.put_back(std::move(*reply));
            break;
        }
        take_note(redraw, reply->line);
        // Drawing an object makes a pause in the log. The other lines follow each other at once.
        deadline = flasher.now() + (redraw.lists_objects ? poll / 4 : poll / 16);
    }
    return redraw;
}

bool shows_formatted_store(Flasher& flasher, const Config& screens) {
    if (!names_a_bitmap(screens))
        return false;
    const Redraw redraw = watch_redraw(flasher);
    return redraw.drew_a_bitmap || !redraw.needs_a_bitmap;
}

bool is_of_a_new_simulator(const ScreenReport& report) {
    return report.config.empty() && !report.blank;
}

bool names_a_bitmap(const Config& config) {
    for (const Screen& screen : config)
        for (const Object& object : screen)
            if (!bitmap_fields(object.type).empty())
                return true;
    return false;
}

} // namespace idisp::intelligent
