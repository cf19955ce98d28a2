#include "idisp/protocols/intelligent/cost.hpp"

#include "idisp/protocols/intelligent/index.hpp"
#include "idisp/serial/port.hpp"

namespace idisp::intelligent {
namespace {

/// A poll, and the reset of the LCD after the command before.
constexpr Duration command_time = 2550ms;
constexpr Duration sector_time = 80ms;

Duration wire_time(std::int64_t bytes) {
    return byte_time(Baud::standard) * bytes;
}

} // namespace

std::int64_t bitmap_cost(Size size) {
    const Duration pixel_time = wire_time(4); // four hex digits
    const auto bitmaps = divide_up<std::int64_t>(size.area(), max_drawn_pixels);
    return bitmaps * (command_time / pixel_time) + size.area();
}

Duration upload_time(Size size) {
    constexpr Duration finishing = 210ms; // its log, its last sector and the list of bitmaps
    const std::int64_t digits_after_poll = 4 * size.area() - std::int64_t{digits_ahead_of_poll};
    return command_time + wire_time(std::max<std::int64_t>(0, digits_after_poll)) + finishing;
}

Duration first_deploy_time(const Content& content) {
    std::vector<Size> uploads;
    for (const Bitmap& bitmap : content.bitmaps)
        uploads.push_back(bitmap.size());
    if (content.pin) // with the fillers in front of it
        uploads.resize(std::max(uploads.size(), static_cast<std::size_t>(content.pin->number) + 1), Size{1, 1});
    const std::size_t indexes = divide_up(content.bitmaps.size(), entries_per_index);
    uploads.insert(uploads.end(), indexes, index_size(entries_per_index));

    Duration total = command_time * (uploads.empty() ? 3 : 4); // a report before, the screens, and the reports after
    for (const Size size : uploads) {
        const std::int64_t bytes_in_report = 220 + 6 * std::min<std::int64_t>(size.area(), reported_pixels);
        total += upload_time(size) + wire_time(bytes_in_report);
    }
    for (const auto& screen : content.screens) {
        total += sector_time;
        const bool is_first_screen = &screen == content.screens.data();
        const int log_of_redraw = is_first_screen ? 100 : 0; // in bytes, for each object
        // A byte of data is two hex digits on its way to the display, and two more in the report.
        for (const LinkableObject& linkable : screen)
            total += wire_time(130 + log_of_redraw + 4 * std::ssize(linkable.object.data));
    }
    return total;
}

} // namespace idisp::intelligent
