#include "idisp/protocols/topway/sim/settings.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <array>

namespace idisp::sim::topway {
namespace {

constexpr int highest_level = 0x3F;
constexpr int highest_page = 999;
constexpr std::string_view guard_bytes = "\x55\xAA\x5A\xA5";

bool set_if_at_most(int highest, int& setting, int value) {
    if (value > highest)
        return false;
    setting = value;
    return true;
}

} // namespace

bool Settings::apply(Command command, ByteView data) {
    switch (command) {
    case Command::show_page:
        return set_if_at_most(highest_page, page_, read_u16(data, 0, ByteOrder::big));
    case Command::backlight:
        return set_if_at_most(highest_level, backlight_, data[0]);
    case Command::buzzer:
        beeps_ += data[0];
        return true;
    case Command::key_click:
        return record("key_click", data[0], data[0] <= highest_level);
    case Command::screen_saver:
        return record("screen_saver",
                      Json::object({{"seconds", read_u16(data, 0, ByteOrder::big)}, {"backlight", data[2]}}),
                      data[2] <= highest_level);
    case Command::code_page:
        return record("code_page", Json::object({{"country", data[0]}, {"page", data[1]}}));
    case Command::choose_project:
        return record("project", data[0]);
    case Command::unlock_drive:
        return record("drive_unlocked", true);
    case Command::text_color:
    case Command::background_color:
        return apply_color(command, data);
    default:
        if (!as_text(data).starts_with(guard_bytes))
            return false;
        return apply_guarded(command, data.subspan(guard_bytes.size()));
    }
}

bool Settings::apply_color(Command command, ByteView data) {
    const bool is_background = command == Command::background_color;
    const int kind = data[0]; // 0 for a string, 1 for a number
    const int page = read_u16(data, 1, ByteOrder::big);
    const int id = data[3];
    const int transparency = data[4]; // 0 or 1, and only a background may have 1
    if (kind > 1 || page > highest_page || transparency > (is_background ? 1 : 0))
        return false;
    const std::string element =
        format_text("{} {}:{} {}", kind == 0 ? "string" : "number", page, id, is_background ? "background" : "text");
    colors_[element] = transparency == 1 ? "transparent" : format_text("0x{:04X}", read_u16(data, 5, ByteOrder::big));
    return true;
}

bool Settings::apply_guarded(Command command, ByteView data) {
    if (command == Command::calibrate)
        return record("calibrated", true);
    if (command == Command::erase_drive)
        return record("drive_erased", true);
    if (command == Command::freeze) {
        if (data[0] > 1)
            return false;
        is_frozen_ = data[0] == 1;
        return record("frozen", is_frozen_);
    }
    // That leaves `set_line`, which has the index of a baud rate, and a touch mode.
    constexpr std::array<int, 8> rates{1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
    const std::uint8_t mode = data[1];
    const bool is_known_mode = mode == 0 || (mode >= 0x81 && mode <= key_ids);
    if (data[0] >= rates.size() || !is_known_mode)
        return false;
    touch_mode_ = mode;
    record("touch_mode", mode);
    return record("baud", rates.at(data[0]));
}

bool Settings::record(const std::string& name, Json value, bool is_valid) {
    if (is_valid)
        recorded_[name] = std::move(value);
    return is_valid;
}

void Settings::turn_to(std::string_view page) {
    page_ = parse_int(page, 0, highest_page, "the page");
}

void Settings::describe(Json& state) const {
    state.add("page", page_);
    state.add("backlight", backlight_);
    state.add("beeps", beeps_);
    for (const auto& [name, value] : recorded_)
        state.add(name, value);
    if (colors_.empty())
        return;
    Json& colors = state.add("colors", Json::object());
    for (const auto& [element, color] : colors_)
        colors.add(element, color);
}

} // namespace idisp::sim::topway
