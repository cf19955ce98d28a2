#include "idisp/protocols/intelligent/replies.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"

#include <charconv>

namespace idisp::intelligent {
namespace {

struct Marker {
    std::string_view pattern;
    ReplyKind kind;
    Verb verb = Verb::config;
};

// The first match counts. Lines that quote what the display received come first, as they can hold any marker.
constexpr auto markers = std::to_array<Marker>({
    {"Unexpected first msg", ReplyKind::unknown_command},
    {"[epc]", ReplyKind::log},
    {"Unexpected input", ReplyKind::refusal},
    {"not recognized", ReplyKind::refusal},
    {"No data on uart", ReplyKind::idle},
    {"[Type{}; id{}, beg<{}:{}>, end<{}:{}>, dLen{}]", ReplyKind::object_echo},
    {"[PAS] Finished", ReplyKind::report_end},
    {"[BR] Bitmap report finished", ReplyKind::report_end},
    {"[PAS]", ReplyKind::report_line},
    {"[BR]", ReplyKind::report_line},
    {"Okay, proceeding to configure", ReplyKind::accepted, Verb::config},
    {"Okay, proceeding to write bitmap", ReplyKind::accepted, Verb::bitmap},
    {"Okay, marking all", ReplyKind::accepted, Verb::delete_bitmaps},
    {"Okay, reporting screens", ReplyKind::accepted, Verb::report_screens},
    {"Okay, reporting bitmaps", ReplyKind::accepted, Verb::report_bitmaps},
    {"Okay, printing bitmaps", ReplyKind::accepted, Verb::hex_report_bitmaps},
    {"ready to parse bitmap #{}, size {}x{}", ReplyKind::bitmap_ready},
    {" bytes left", ReplyKind::bitmap_progress},
    {"Unexpected end of bitmap", ReplyKind::bitmap_cut},
    {"Bitmap #{} has been PARTIALLY written", ReplyKind::bitmap_partial},
    {"Bitmap #{} has been written", ReplyKind::bitmap_written},
    {"No more free sectors. Last used: {}", ReplyKind::store_full},
    {"Ran out of external memory", ReplyKind::store_overrun},
    {"Bitmaps marked for delete", ReplyKind::deleted},
    {"Config from UART finished", ReplyKind::config_written},
    {"not a valid number", ReplyKind::refusal},
    {"exceeds MAX_DATA_SIZE", ReplyKind::refusal},
    {"[cl] Error", ReplyKind::refusal},
    {"erase at{}", ReplyKind::erase},
    {"Multipage write [{}]", ReplyKind::flash_write},
    {"Something changed", ReplyKind::redraw},
    {"[cl]", ReplyKind::log},
    {"[OV]", ReplyKind::log},
    {"[TCH]", ReplyKind::log},
    {"I2C", ReplyKind::log},
    {"Current screen", ReplyKind::log},
});

constexpr std::string_view placeholder = "{}";

/// Matches from the start of `text`, and leaves the rest in it.
std::optional<std::vector<int>> match(std::string_view& text, std::string_view pattern) {
    std::vector<int> numbers;
    for (;;) {
        const std::string_view literal = pattern.substr(0, pattern.find(placeholder));
        if (!text.starts_with(literal))
            return std::nullopt;
        text.remove_prefix(literal.size());
        if (literal.size() == pattern.size())
            return numbers;
        pattern.remove_prefix(literal.size() + placeholder.size());
        text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
        const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), numbers.emplace_back());
        if (failure != std::errc() || numbers.back() < 0)
            return std::nullopt;
        text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    }
}

/// A row of a hex report: groups of four digits.
bool is_pixel_row(std::string_view line) {
    return line.size() >= 4 && (line.size() == 4 || line[4] == ' ') && from_hex(line).has_value();
}

} // namespace

std::optional<std::vector<int>> scan(std::string_view line, std::string_view pattern) {
    const std::size_t start = line.find(pattern.substr(0, pattern.find(placeholder)));
    if (start == std::string_view::npos)
        return std::nullopt;
    line.remove_prefix(start);
    return match(line, pattern);
}

Reply classify(std::string_view line) {
    line = trim(line);
    for (const Marker& marker : markers)
        if (auto numbers = scan(line, marker.pattern))
            return {marker.kind, std::string(line), std::move(*numbers), marker.verb};
    ReplyKind kind = ReplyKind::noise;
    if (is_pixel_row(line))
        kind = ReplyKind::report_line;
    else if (parse_touch(line))
        kind = ReplyKind::event;
    return {kind, std::string(line), {}};
}

bool ends_command(ReplyKind kind) {
    constexpr std::array ending{ReplyKind::idle,           ReplyKind::unknown_command, ReplyKind::redraw,
                                ReplyKind::bitmap_partial, ReplyKind::bitmap_written,  ReplyKind::store_full,
                                ReplyKind::deleted,        ReplyKind::config_written,  ReplyKind::refusal,
                                ReplyKind::report_end};
    return std::find(ending.begin(), ending.end(), kind) != ending.end();
}

bool belongs_between_commands(ReplyKind kind) {
    return kind == ReplyKind::log || kind == ReplyKind::redraw || kind == ReplyKind::event || kind == ReplyKind::noise;
}

bool marks_published_firmware(std::string_view line) {
    return contains(line, "Current screen is:");
}

std::optional<int> parse_screen(std::string_view line) {
    const auto numbers = scan(line, marks_published_firmware(line) ? "Current screen is:{}" : "Current screen:{}");
    return numbers ? std::optional(numbers->front()) : std::nullopt;
}

std::optional<DrawnObject> parse_drawn_object(std::string_view line) {
    constexpr std::string_view marker = "[OV] Drawing ";
    const std::size_t start = line.find(marker);
    if (start == std::string_view::npos)
        return std::nullopt;
    line.remove_prefix(start + marker.size());
    const auto type = find_type(line.substr(0, line.find(' ')));
    const auto id = scan(line, " id {}");
    if (!type || !id)
        return std::nullopt;
    return DrawnObject{.type = *type, .id = static_cast<ObjectId>(id->front())};
}

bool is_from_pc_port(std::string_view line) {
    return contains(line, "[cl] ");
}

std::optional<Touch> parse_touch(std::string_view line) {
    const std::size_t start = line.rfind("Type:");
    if (start == std::string_view::npos)
        return std::nullopt;
    std::string_view rest = trim(line.substr(start));
    const auto head = match(rest, "Type:{} ID:{}");
    if (!head || (*head)[0] > 7 || (*head)[1] > 65535)
        return std::nullopt;
    Touch touch{static_cast<ObjectType>((*head)[0]), static_cast<ObjectId>((*head)[1]), std::nullopt};
    if (!is_touchable(touch.type))
        return std::nullopt;
    if (touch.type != ObjectType::button) {
        const auto value = match(rest, " Value:{}");
        if (!value)
            return std::nullopt;
        touch.value = value->front();
    }
    return rest.empty() ? std::optional(touch) : std::nullopt;
}

} // namespace idisp::intelligent
