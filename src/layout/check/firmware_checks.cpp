#include "idisp/layout/check/checks.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

#include <functional>

namespace idisp::layout {
namespace {

using intelligent::Firmware;
using Report = std::function<void(const Placed*, Offset, Finding)>;

void find_screen_problems(const Page& page, const PlacedScreen& screen, const Firmware& firmware,
                          const Report& report) {
    if (count_of(screen) > firmware.objects_per_screen)
        report(nullptr, screen.at(static_cast<std::size_t>(firmware.objects_per_screen)).at,
               {format_text("firmware {} draws {} objects of a screen, and this one has {}", firmware.name,
                            firmware.objects_per_screen, screen.size()),
                "move some to another screen; the background, each tile of a large picture and what idisp adds for "
                "touches all count"});
    std::int64_t bytes = 0;
    for (const Placed& placed : screen)
        bytes += count_of(placed.linkable.object.data);
    if (bytes > firmware.data_per_screen)
        report(nullptr, page.at,
               {format_text("firmware {} holds {} bytes of data for a screen, and this one has {}", firmware.name,
                            firmware.data_per_screen, bytes),
                "shorten its texts, or move some to another screen"});
}

/// `fitted` says that the screens' touches have been fitted to the firmware, except those given as `data`.
void find_firmware_problems(const Draft& draft, const Firmware& firmware, bool fitted, const Report& report) {
    const std::vector<PlacedScreen>& screens = draft.screens;
    if (count_of(screens) > firmware.screens_shown)
        report(nullptr, draft.layout.screens.at(static_cast<std::size_t>(firmware.screens_shown)).at,
               {format_text("firmware {} can show {} screens, and this layout has {}", firmware.name,
                            firmware.screens_shown, screens.size()),
                "use fewer: showing one more corrupts the display's memory"});
    const Placed* first_slider = nullptr;
    for (std::size_t s = 0; s < screens.size(); ++s) {
        find_screen_problems(draft.layout.screens[s], screens[s], firmware, report);
        for (std::size_t i = 0; i < screens[s].size(); ++i) {
            const Placed& placed = screens[s][i];
            const bool raw = placed.is_raw();
            auto finding =
                raw || !fitted ? touch_problem(placed.linkable.object, {s, screens.size(), i}, firmware) : std::nullopt;
            if (!finding)
                finding = drawing_problem(placed.linkable.object, placed.bitmap_box, raw || placed.has_numbered_bitmap,
                                          firmware);
            if (finding)
                report(&placed, placed.at, std::move(*finding));
            if (placed.linkable.object.type != ObjectType::slider || !firmware.slider_bitmap ||
                placed.linkable.slots.empty())
                continue;
            first_slider = first_slider != nullptr ? first_slider : &placed;
            if (placed.slot(0) != first_slider->slot(0))
                report(
                    &placed, placed.at,
                    {format_text("firmware {} draws every slider with bitmap {}, and this one differs from the first",
                                 firmware.name, number_of(*firmware.slider_bitmap)),
                     "give all sliders the same image, or the same size and colour; under a theme, or if each has a "
                     R"("source", those without an image may differ)"});
        }
    }
}

/// What the published firmware would get wrong, and idisp corrects when it compiles for that firmware.
std::optional<std::string> correction_needed(const Placed& placed) {
    const intelligent::Object& object = placed.linkable.object;
    if (object.type == ObjectType::rectangle && object.data.size() == 2 && object.data[0] != object.data[1])
        return "it swaps the bytes of a rectangle's colour";
    if (object.type == ObjectType::slider && placed.slot(0))
        return "it draws every slider with bitmap 7";
    if (!intelligent::published_firmware.bitmap_area().contains(placed.bitmap_box))
        return "it cannot draw bitmaps in the last row and column";
    return std::nullopt;
}

} // namespace

std::optional<Finding> touch_problem(const intelligent::Object& object, Position position, const Firmware& firmware) {
    if (is_touchable(object.type) && position.index >= static_cast<std::size_t>(firmware.touchable_objects))
        return Finding{
            format_text("firmware {} takes touches on the first {} objects of a screen, and this {} is number {}",
                        firmware.name, firmware.touchable_objects, name_of(object.type), position.index + 1),
            R"(give its keys in place of "data", and idisp makes it work)"};
    const std::size_t next = (position.screen + 1) % position.screens;
    if (object.type == ObjectType::screenbutton && firmware.ignores_targets && !object.data.empty() &&
        object.data[0] != next)
        return Finding{format_text("firmware {} ignores the target: from here it goes to screen {}, not {}",
                                   firmware.name, next, object.data[0]),
                       R"(give its keys in place of "data", and idisp makes it work)"};
    return std::nullopt;
}

std::optional<Finding> drawing_problem(const intelligent::Object& object, Rect bitmap_box, bool numbered,
                                       const Firmware& firmware) {
    if (object.type == ObjectType::slider && firmware.slider_bitmap && numbered && object.data.size() >= 2 &&
        read_u16(object.data, 0, ByteOrder::big) != number_of(*firmware.slider_bitmap))
        return Finding{format_text("firmware {} draws every slider with bitmap {}", firmware.name,
                                   number_of(*firmware.slider_bitmap)),
                       R"(use that number, or give an "image" and idisp puts it there)"};
    if (firmware.breaks_at_edges && !bitmap_box.empty() &&
        (bitmap_box.right() > intelligent::screen_area.width || bitmap_box.bottom() >= intelligent::screen_area.height))
        return Finding{format_text("firmware {} garbles a bitmap that crosses the right edge or reaches the last row",
                                   firmware.name),
                       "move it so that it ends by x 479 and y 319"};
    return std::nullopt;
}

void check_limits(const Draft& draft, const std::vector<Bitmap>& bitmaps) {
    find_firmware_problems(draft, draft.firmware, true, [&](const Placed* placed, Offset at, Finding finding) {
        const bool raw = placed != nullptr && placed->is_raw();
        draft.source.report(raw ? Severity::warning : Severity::error, at, std::move(finding.message),
                            std::move(finding.hint));
    });

    int sectors = 0;
    for (std::size_t s = 0; s < draft.screens.size() && sectors <= intelligent::screen_sectors; ++s) {
        intelligent::Screen objects;
        for (const Placed& placed : draft.screens[s])
            objects.push_back(placed.linkable.object);
        sectors += intelligent::sectors_for(objects);
        if (sectors > intelligent::screen_sectors)
            draft.source.error(draft.layout.screens[s].at,
                               format_text("with this screen, the layout outgrows the display's {} sectors for screens",
                                           intelligent::screen_sectors),
                               "use fewer objects or shorter texts");
    }

    sectors = 0;
    for (const Bitmap& bitmap : bitmaps)
        sectors += intelligent::sectors_for(bitmap.size());
    if (count_of(bitmaps) > intelligent::max_bitmaps || sectors > intelligent::bitmap_sectors)
        draft.source.error(
            {},
            format_text("the images need at least {} bitmaps in {} sectors, and the display holds {} in {}",
                        bitmaps.size(), sectors, intelligent::max_bitmaps, intelligent::bitmap_sectors),
            R"(use fewer images, or smaller ones with "scale")");
}

void warn_of_published_firmware(const Draft& draft) {
    std::map<Offset, std::string> causes;
    for (const PlacedScreen& screen : draft.screens)
        for (const Placed& placed : screen)
            if (const auto cause = correction_needed(placed))
                causes.emplace(placed.at, *cause);
    const std::string subject = format_text("firmware {}", intelligent::published_firmware.name);
    const auto note = [&](const Placed*, Offset at, const Finding& finding) {
        causes.emplace(at, "it" + finding.message.substr(subject.size()));
    };
    find_firmware_problems(draft, intelligent::published_firmware, false, note);
    if (const auto first = causes.begin(); first != causes.end())
        draft.source.warn(first->first, "the published firmware would show this layout differently: " + first->second,
                          R"(say which one the display has: "firmware": "2022-05" for the published one, or "spec")");
}

} // namespace idisp::layout
