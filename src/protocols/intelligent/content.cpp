#include "idisp/protocols/intelligent/content.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

#include <map>
#include <set>

namespace idisp::intelligent {

const Bitmap& Content::at_or_filler(std::optional<Slot> slot) const {
    static const Bitmap filler({1, 1}, Rgb565::transparent);
    return slot ? at(*slot) : filler;
}

Uploads order_uploads(const Content& content, const std::vector<Slot>& slots, int next) {
    Uploads uploads;
    for (const Slot slot : slots)
        if (!content.pin || slot != content.pin->slot)
            uploads.emplace_back(slot);
    if (content.pin && uploads.size() < slots.size()) { // the pinned slot was left out above
        const int position = number_of(content.pin->number) - next;
        uploads.resize(std::max(uploads.size(), static_cast<std::size_t>(position)));
        uploads.emplace(uploads.begin() + position, content.pin->slot);
    }
    return uploads;
}

Config link(const Content& content, const std::vector<BitmapNumber>& numbers) {
    Config config;
    for (const auto& objects : content.screens) {
        Screen& screen = config.emplace_back();
        for (const LinkableObject& linkable : objects) {
            Object& object = screen.emplace_back(linkable.object);
            for (std::size_t i = 0; i < linkable.slots.size(); ++i) {
                if (const auto slot = linkable.slots[i]) {
                    const int number = number_of(numbers.at(static_cast<std::size_t>(*slot)));
                    const std::size_t at = bitmap_fields(object.type).at(i);
                    object.data.at(at) = low_byte(number >> 8);
                    object.data.at(at + 1) = low_byte(number);
                }
            }
        }
    }
    return config;
}

bool lacks_screen(const Config& config, std::optional<int> shown) {
    return shown && *shown >= count_of(config);
}

Config with_screen(Config config, std::optional<int> shown, const Firmware& firmware) {
    if (!lacks_screen(config, shown) || config.empty())
        return config;
    const std::size_t real = config.size();
    const auto needed = static_cast<std::size_t>(shown.value_or(0)) + 1;
    // The published firmware's screenbuttons always go to the next screen, which is the right one only if all screens
    // are repeated in turn. Prefer that for other firmwares too, as the layout may name the wrong firmware.
    const std::size_t whole_rounds = divide_up(needed, real) * real;
    if (whole_rounds <= static_cast<std::size_t>(published_firmware.screens_shown)) {
        while (config.size() < whole_rounds)
            config.push_back(Screen(config[config.size() % real]));
    } else if (!firmware.ignores_targets && needed <= static_cast<std::size_t>(firmware.screens_shown)) {
        config.resize(needed);
        config.back() = config[(needed - 1) % real];
    }
    return config;
}

std::vector<BitmapNumber> foreign_bitmaps(const Content& content) {
    std::set<BitmapNumber> numbers;
    for (const auto& screen : content.screens)
        for (const LinkableObject& linkable : screen)
            for (std::size_t i = 0; i < linkable.slots.size(); ++i)
                if (!linkable.slots[i])
                    numbers.insert(static_cast<BitmapNumber>(
                        read_u16(linkable.object.data, bitmap_fields(linkable.object.type).at(i), ByteOrder::big)));
    return {numbers.begin(), numbers.end()};
}

Content to_content(const Config& config, const std::vector<Bitmap>& bitmaps, const Firmware& firmware) {
    Content content{.firmware = &firmware, .bitmaps = {}, .screens = {}, .pin = {}};
    std::map<std::size_t, Slot> slots; // by the bitmap's number
    const auto slot_for = [&](std::size_t number) -> std::optional<Slot> {
        if (number >= bitmaps.size())
            return std::nullopt;
        const auto [found, is_new] = slots.emplace(number, static_cast<Slot>(content.bitmaps.size()));
        if (is_new)
            content.bitmaps.push_back(bitmaps[number]);
        return found->second;
    };
    for (const Screen& screen : config) {
        std::vector<LinkableObject>& objects = content.screens.emplace_back();
        for (const Object& object : screen) {
            LinkableObject& linkable = objects.emplace_back(LinkableObject{object, {}});
            for (const std::size_t at : bitmap_fields(object.type))
                if (at + 2 <= object.data.size())
                    linkable.slots.push_back(slot_for(read_u16(object.data, at, ByteOrder::big)));
            if (object.type != ObjectType::slider || !firmware.slider_bitmap)
                continue;
            if (const std::optional<Slot> track = slot_for(number_of(*firmware.slider_bitmap)))
                content.pin = {*track, *firmware.slider_bitmap};
        }
    }
    return content;
}

Stream to_stream(const Content& content, BitmapNumber first, bool with_bitmaps) {
    if (content.pin && first > content.pin->number)
        throw bad_input(format_text("this firmware's sliders draw bitmap {}, but numbering starts at {}",
                                    number_of(content.pin->number), number_of(first)),
                        "lower --first-bitmap");
    std::vector<Slot> slots(content.bitmaps.size());
    for (std::size_t i = 0; i < slots.size(); ++i)
        slots[i] = static_cast<Slot>(i);
    Uploads uploads = order_uploads(content, slots, number_of(first));
    if (!uploads.empty())
        uploads.insert(uploads.begin(), static_cast<std::size_t>(first), std::nullopt);
    if (count_of(uploads) > max_bitmaps)
        throw bad_input(format_text("the last bitmap would be number {}, and the display holds {}", uploads.size() - 1,
                                    max_bitmaps),
                        "lower --first-bitmap");

    Stream stream;
    if (with_bitmaps)
        stream.push_back({Verb::delete_bitmaps, {}, {}});
    std::vector<BitmapNumber> numbers(slots.size());
    for (std::size_t number = 0; number < uploads.size(); ++number) {
        const auto slot = uploads[number];
        if (slot)
            numbers.at(static_cast<std::size_t>(*slot)) = static_cast<BitmapNumber>(number);
        if (with_bitmaps)
            stream.push_back({Verb::bitmap, content.at_or_filler(slot), {}});
    }
    stream.push_back({Verb::config, {}, link(content, numbers)});
    return stream;
}

} // namespace idisp::intelligent
