#include "idisp/protocols/intelligent/reports.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/protocols/intelligent/replies.hpp"

namespace idisp::intelligent {
namespace {

std::optional<Object> parse_object(std::string_view line) {
    constexpr std::string_view prefix = "[PAS] ";
    const auto numbers = scan(line, " id={} from ({},{}) to ({},{}), hex data ({}b) =[");
    if (!numbers || !contains(line, prefix) || !line.ends_with(']'))
        return std::nullopt;
    if (*std::max_element(numbers->begin(), numbers->end()) > 65535)
        return std::nullopt;
    line.remove_prefix(line.find(prefix) + prefix.size());
    line.remove_suffix(1);
    const auto type = find_type(line.substr(0, line.find(' ')));
    auto data = from_hex(line.substr(line.rfind('[') + 1));
    const auto id = static_cast<ObjectId>((*numbers)[0]);
    const Point start{(*numbers)[1], (*numbers)[2]};
    const Point end{(*numbers)[3], (*numbers)[4]};
    const int length = (*numbers)[5];
    if (!type || !data || count_of(*data) != length)
        return std::nullopt;
    return Object{*type, id, Rect::at(start, {end.x - start.x, end.y - start.y}), std::move(*data)};
}

/// Flash that was never written reads as FF, which the firmware takes for 255 screens, each at sector 65535.
bool comes_from_blank_flash(const Words& lines) {
    constexpr int blank_sector = 0xFFFF;
    for (const std::string& line : lines)
        if (const auto first = scan(line, "Opening screen #{} stored @{}"))
            return first->back() == blank_sector;
    return false;
}

} // namespace

BitmapReport parse_bitmap_report(const Words& lines) {
    BitmapReport report;
    int announced = -1;
    for (const std::string& line : lines) {
        if (const auto total = scan(line, "There are {} bitmaps in memory spanning sectors {} to {}")) {
            announced = (*total)[0];
            report.last_sector = std::min((*total)[2], 65535);
        } else if (const auto entry = scan(line, "Bitmap #{} stored @ sector {} is {}x{}")) {
            const int number = count_of(report.bitmaps);
            const int number_in_header = (*entry)[0];
            report.bitmaps.push_back({.number = static_cast<BitmapNumber>(number),
                                      .sector = (*entry)[1],
                                      .size = {(*entry)[2], (*entry)[3]},
                                      .first_pixels = {},
                                      .has_header = number_in_header == number});
        } else if (const auto row = from_hex(line); row && !report.bitmaps.empty()) {
            for (const Rgb565 pixel : decode_raw(*row))
                report.bitmaps.back().first_pixels.push_back(pixel);
        }
    }
    if (announced != count_of(report.bitmaps))
        throw Error(Status::refused, "the display's list of bitmaps arrived garbled",
                    "check the display's wiring and run the command again");
    return report;
}

ScreenReport parse_screen_report(const Words& lines) {
    if (comes_from_blank_flash(lines))
        return {.config = {}, .gap = {}, .blank = true};
    ScreenReport report;
    int announced = -1;
    std::vector<int> object_counts;
    const auto note = [&](const std::string& gap) {
        if (report.gap.empty())
            report.gap = gap;
    };
    for (const std::string& line : lines) {
        if (const auto total = scan(line, "says there are {} screens")) {
            announced = total->front();
        } else if (contains(line, "Opening screen")) {
            report.config.emplace_back();
            object_counts.push_back(-1);
        } else if (report.config.empty()) {
            continue;
        } else if (const auto counts = scan(line, "[PAS] [{} / {}] objects")) {
            object_counts.back() = (*counts)[1];
        } else if (auto object = parse_object(line)) {
            report.config.back().push_back(std::move(*object));
        }
    }
    if (announced != count_of(report.config))
        note(format_text("it announced {} screens and reported {}", announced, report.config.size()));
    for (std::size_t i = 0; i < report.config.size(); ++i)
        if (object_counts[i] != count_of(report.config[i]))
            note(format_text("it reported {} of the {} objects of screen {}", report.config[i].size(), object_counts[i],
                             i));
    return report;
}

std::string difference(const Config& wanted, const ScreenReport& stored) {
    if (!stored.gap.empty())
        return stored.gap;
    if (stored.config.size() != wanted.size())
        return format_text("it has {} instead of {}", counted(stored.config.size(), "screen"), wanted.size());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        const Screen& screen = stored.config[i];
        if (screen.size() != wanted[i].size())
            return format_text("screen {} has {} instead of {}", i, counted(screen.size(), "object"), wanted[i].size());
        const auto other = std::mismatch(wanted[i].begin(), wanted[i].end(), screen.begin()).first;
        if (other != wanted[i].end())
            return format_text("the {} with id {} on screen {} is not as it was sent", name_of(other->type),
                               number_of(other->id), i);
    }
    return {};
}

} // namespace idisp::intelligent
