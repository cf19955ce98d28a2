#include "idisp/layout/preview.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/intelligent/renderer.hpp"

#include <set>

namespace idisp::layout {
namespace {

using intelligent::ObjectType;
using intelligent::screen_area;

/// Covers the object's box once it is enlarged by the object's scale.
Bitmap chequer(const intelligent::Object& object, const intelligent::Firmware& firmware) {
    const std::vector<std::size_t> fields = intelligent::bitmap_fields(object.type);
    const std::size_t scale_at = fields.empty() ? 0 : fields.back() + 2;
    const bool scaled = object.type != ObjectType::slider && object.data.size() >= scale_at + 2;
    const int scale = scaled ? std::max<int>(1, read_u16(object.data, scale_at, ByteOrder::big)) : 1;
    const Rect box = object.box.intersect(firmware.bitmap_area());
    const int width = std::max(1, box.width / scale);
    Bitmap bitmap({width, std::clamp(box.height / scale, 1, intelligent::max_drawn_pixels / width)});
    const int square = std::max(1, 8 / scale);
    for (int y = 0; y < bitmap.height(); ++y)
        for (int x = 0; x < bitmap.width(); ++x)
            bitmap.at(x, y) = (x / square + y / square) % 2 == 0 ? Rgb565{0xC618} : Rgb565{0xA534};
    return bitmap;
}

Bytes caption(const Scene& scene, std::size_t number) {
    const std::string name = scene.symbols.has_layout() ? scene.symbols.screens().at(number).name : "";
    try {
        return to_cp437(name.empty() ? std::to_string(number) : format_text("{}: {}", number, name));
    } catch (const Error&) { // a name need not be in code page 437
        return to_bytes(std::to_string(number));
    }
}

} // namespace

Scene Scene::of(Compiled compiled) {
    // The layout's own images take numbers that it does not name as being on the display already.
    intelligent::Content& content = compiled.content;
    const std::vector<intelligent::BitmapNumber> foreign = foreign_bitmaps(content);
    std::set<intelligent::BitmapNumber> taken(foreign.begin(), foreign.end());
    if (content.pin)
        taken.insert(content.pin->number);
    Scene scene;
    scene.firmware = compiled.firmware;
    scene.symbols = std::move(compiled.symbols);
    std::vector<intelligent::BitmapNumber> numbers;
    for (int next = 0; numbers.size() < content.bitmaps.size();) {
        while (taken.contains(static_cast<intelligent::BitmapNumber>(next)))
            ++next;
        const bool pinned = content.pin && static_cast<std::size_t>(content.pin->slot) == numbers.size();
        numbers.push_back(pinned ? content.pin->number : static_cast<intelligent::BitmapNumber>(next++));
        scene.bitmaps.emplace(numbers.back(), std::move(content.bitmaps[numbers.size() - 1]));
    }
    scene.config = link(content, numbers);
    return scene;
}

Scene Scene::of(const intelligent::Stream& stream, const intelligent::Firmware& firmware) {
    Stored stored = Stored::after(stream);
    Scene scene;
    scene.firmware = &firmware;
    scene.config = std::move(stored.config);
    for (std::size_t number = 0; number < stored.bitmaps.size(); ++number)
        scene.bitmaps.emplace(static_cast<intelligent::BitmapNumber>(number), std::move(stored.bitmaps[number]));
    return scene;
}

std::size_t Scene::find_screen(std::string_view name_or_number) const {
    if (symbols.has_layout())
        return symbols.find_screen(name_or_number);
    return layout::find_screen(Words(config.size()), name_or_number);
}

void Scene::show_text(const std::string& target, std::string_view text, const TextWarning& warn) {
    for (LiveSymbol& found : symbols.live_symbols(target)) {
        const std::string mapped = found.feed.map.applied_to(std::string(text));
        Bytes characters(static_cast<std::size_t>(found.row.value_or(0)), '\n');
        append(characters, found.characters_for(target, mapped, warn));
        found.id = found.id_for(mapped);
        messages.emplace_back(found, std::move(characters));
    }
}

Bitmap render_screen(const Scene& scene, std::size_t screen, const Font& font) {
    const intelligent::Object* current = nullptr;
    intelligent::Renderer renderer(
        *scene.firmware, font, [&](intelligent::BitmapNumber number) -> std::optional<Bitmap> {
            return scene.bitmaps.contains(number) ? scene.bitmaps.at(number) : chequer(*current, *scene.firmware);
        });
    const intelligent::Screen& objects = scene.config.at(screen);
    int data_bytes = 0;
    for (int i = 0; i < std::min(count_of(objects), scene.firmware->objects_per_screen); ++i) {
        current = &objects[static_cast<std::size_t>(i)];
        data_bytes += count_of(current->data);
        if (data_bytes <= scene.firmware->data_per_screen)
            renderer.draw(*current);
    }

    std::map<intelligent::ObjectId, const intelligent::Object*> labels;
    for (const intelligent::Object& object : objects)
        if (object.type == ObjectType::interactivelabel)
            labels.emplace(object.id, &object);
    const auto show = [&](intelligent::ObjectId id, const Bytes& characters) {
        if (const auto label = labels.find(id); label != labels.end())
            renderer.draw_text(*label->second, characters);
    };
    if (scene.shows_samples && scene.symbols.has_layout())
        for (const Symbol& symbol : scene.symbols.screens().at(screen).objects)
            show(symbol.id_of_look(symbol.sample_look), symbol.sample);
    for (const auto& [target, characters] : scene.messages)
        if (target.is_on(screen))
            show(target.id, characters);
    return renderer.frame();
}

Bitmap render_sheet(const Scene& scene, const Font& font) {
    constexpr int gap = 12;
    constexpr int heading = 14;
    constexpr Size pitch{screen_area.width + gap, screen_area.height + heading + gap};
    const int screens = count_of(scene.config);
    if (screens == 1)
        return render_screen(scene, 0, font);
    constexpr int most_columns = 4;
    int columns = 2;
    while (columns * columns < screens && columns < most_columns)
        ++columns;
    Bitmap sheet({columns * pitch.width + gap, divide_up(screens, columns) * pitch.height + gap}, Rgb565{0x4208});
    for (int i = 0; i < screens; ++i) {
        const auto number = static_cast<std::size_t>(i);
        const Point corner{gap + i % columns * pitch.width, gap + i / columns * pitch.height};
        int x = 0;
        for (const std::uint8_t code : caption(scene, number))
            if (x += Font::cell.width + 1; x <= screen_area.width)
                font.draw(sheet, {corner.x + x - Font::cell.width - 1, corner.y + 1}, code, Rgb565::white);
        sheet.paste(render_screen(scene, number, font), {corner.x, corner.y + heading});
    }
    return sheet;
}

} // namespace idisp::layout
