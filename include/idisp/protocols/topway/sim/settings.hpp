#pragma once

#include "idisp/base/json.hpp"
#include "idisp/protocols/topway/sim/commands.hpp"

#include <map>

namespace idisp::sim::topway {

/// What commands have set beside the memory. Most of it has no effect that a simulator could show, so it is recorded.
class Settings {
public:
    /// False if a parameter is wrong.
    bool apply(Command command, ByteView data);

    [[nodiscard]] int page() const { return page_; }
    /// As the user does. Throws if there is no such page.
    void turn_to(std::string_view page);
    [[nodiscard]] bool reports_keys() const { return !is_frozen_ && touch_mode_.value_or(key_ids) == key_ids; }
    [[nodiscard]] bool reports_position(bool of_press) const {
        const std::uint8_t mode = of_press ? 0x81 : 0x82;
        return touch_mode_.value_or(mode) == mode;
    }

    /// Adds `page`, `backlight` and `beeps`, and each other setting that a command has changed.
    void describe(Json& state) const;

private:
    /// The touch mode in which keys are reported. Modes 0x81 and 0x82 report positions, and mode 0 nothing.
    static constexpr std::uint8_t key_ids = 0x83;

    bool record(const std::string& name, Json value, bool is_valid = true);
    bool apply_color(Command command, ByteView data);
    /// For the commands that must start with four fixed bytes, a guard against accidents. `data` is what follows those.
    bool apply_guarded(Command command, ByteView data);

    int page_ = 0;
    int backlight_ = 0x3F;
    std::int64_t beeps_ = 0;
    bool is_frozen_ = false;
    std::optional<std::uint8_t> touch_mode_; ///< Until a command sets it, the display reports everything.
    std::map<std::string, Json> recorded_;
    std::map<std::string, Json> colors_;
};

} // namespace idisp::sim::topway
