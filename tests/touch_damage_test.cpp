#include "idisp/base/bytes.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/layout/preview.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

constexpr Size track_size{233, 44};

void write_images(Folder& folder) {
    Random random(1);
    Bitmap icon = random.bitmap({24, 24});
    icon.fill({6, 6, 12, 12}, Rgb565::transparent);
    Bitmap track(track_size, Rgb565::transparent);
    track.paste(random.bitmap({track_size.width, 8}), {0, 10});
    folder.write("icon.png", encode_png(to_image(icon)));
    folder.write("track.png", encode_png(to_image(track)));
    folder.write("large.png", random.bitmap({30, 28}));
}

/// Anything that can lie on or under a button, with a comma behind it.
std::string random_decoration(Random& random, int number) {
    const std::string color = format_text(R"("#{}")", to_hex(random.bytes(3)));
    const Words kinds{
        R"("type": "picture", "image": "icon.png", "scale": )" + std::to_string(random.between(1, 2)),
        R"("type": "picture", "image": "icon.png", "tint": )" + color,
        R"("type": "label", "text": "Ab g", "scale": 2, "color": )" + color,
        R"("type": "label", "text": "a\nb", "background": )" + color,
        R"("type": "label", "text": "Až", "font": "DejaVu Sans", "size": 24, "color": )" + color,
        R"("type": "rectangle", "width": 40, "height": 25, "radius": 8, "color": )" + color,
        R"("type": "rectangle", "width": 30, "height": 9, "color": )" + color,
        format_text(
            R"("type": "interactivelabel", "name": "v{}", "chars": 3, "scale": 2, "sample": "88", "background": {})",
            number, color),
        format_text(R"("type": "bar", "name": "v{}", "width": 40, "height": 8, "sample": 60, "color": {})", number,
                    color),
        format_text(R"("type": "lamp", "name": "v{}", "sample": "on", "color": {})", number, color),
        format_text(R"("type": "chart", "name": "v{}", "width": 40, "height": 16, "sample": "20;90")", number),
        format_text(R"("type": "toggle", "name": "v{}", "sample": "on", "color": {})", number, color),
        format_text(R"("type": "interactivelabel", "name": "v{}", "background": "white", "placeholder": "--",
            "states": {{"up": {{"background": {}}}}}, "sample": "up")",
                    number, color),
    };
    return format_text(R"({{"x": {}, "y": {}, {}}},)", random.between(0, 260), random.between(0, 170),
                       kinds.at(random.between(0, count_of(kinds) - 1)));
}

std::string random_control(Random& random, const std::string& slider_look) {
    const Words kinds{
        R"("type": "button", "text": "Heat", "width": 100, "height": 50)",
        R"("type": "button", "text": "Large", "width": 200, "height": 110)",
        R"("type": "button", "text": "Heat", "font": "DejaVu Sans", "width": 100, "height": 50)",
        R"("type": "button", "text": "Go", "image": "icon.png", "pressed_image": "large.png", "scale": 2)",
        R"("type": "button", "text": "Go", "font": "DejaVu Sans", "image": "large.png")",
        R"("type": "slider", )" + slider_look,
    };
    const std::string& kind = kinds.at(random.between(0, count_of(kinds) - 1));
    const bool is_slider = contains(kind, "slider");
    return format_text(R"({{"x": {}, "y": {}, {}}},)", is_slider ? 20 : random.between(0, 220),
                       is_slider ? random.between(100, 220) : random.between(0, 110), kind);
}

/// A layout on the simulator with its samples showing, and where its knobs are.
class TouchedPanel {
public:
    TouchedPanel(const layout::Compiled& compiled, const Font& font)
        : objects_(compiled.symbols.screens()[0].objects), rig_(with_font(*compiled.firmware, font)) {
        rig_.deploy(compiled.content);
        for (const layout::Symbol& object : objects_) {
            if (object.shape)
                rig_.write(as_text(intelligent::encode_text(object.id_of_look(object.sample_look), object.sample)),
                           sim::Channel::ext);
            if (object.slider)
                knobs_[&object] = first_knobs_.emplace_back(knob_of(object, 0));
        }
        rig_.frame();
    }

    void touch_everything(Random& random) {
        for (const layout::Symbol& object : objects_) {
            if (!object.takes_touches)
                continue;
            const Point point{random.between(object.box.x, object.box.right() - 1),
                              random.between(object.box.y, object.box.bottom() - 1)};
            rig_.device.touch(point, rig_.clock.now());
            for (auto& [slider, knob] : knobs_)
                if (!slider->box.intersect({point.x - 1, point.y - 1, 2, 2}).empty())
                    knob = knob_of(*slider, point.x);
        }
    }

    /// Blanks where the knobs were at first, and where they are now.
    Bitmap without_knobs(Bitmap picture) const {
        for (const Rect& knob : first_knobs_)
            picture.fill(knob, Rgb565::black);
        for (const auto& [slider, knob] : knobs_)
            picture.fill(knob, Rgb565::black);
        return picture;
    }

    const Bitmap& frame() { return rig_.frame(); }

private:
    static sim::DisplaySettings with_font(const intelligent::Firmware& firmware, const Font& font) {
        sim::DisplaySettings settings = instant(firmware);
        settings.font = font;
        return settings;
    }

    static Rect knob_of(const layout::Symbol& slider, int x) {
        return {std::clamp(x, slider.box.x + 20, slider.box.right() - 42), slider.box.y + track_size.height / 3, 20,
                20};
    }

    const std::vector<layout::Symbol>& objects_;
    Rig rig_;
    std::vector<Rect> first_knobs_;
    std::map<const layout::Symbol*, Rect> knobs_;
};

/// A display's own font differs from ours, so nothing may rely on the shapes of its letters.
Font random_font() {
    Font::Glyphs glyphs{};
    Random random(7);
    for (std::size_t code = '!'; code < glyphs.size(); ++code)
        for (std::uint8_t& column : glyphs.at(code))
            column = low_byte(random.between(0, 255));
    return Font(glyphs);
}

TEST_SUITE("touch damage") {
    TEST_CASE("after any touches the screen equals the preview, apart from the knobs, or a knob was warned of") {
        Folder folder;
        write_images(folder);
        const Font font = random_font();
        int judged = 0;
        int damaged_without_help = 0;
        for (int seed = 0; seed < 120 / std::min(thinning, 4); ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            const std::string slider_look = random.one_in(2) ? R"("image": "track.png")" : R"("color": "green")";
            std::string objects;
            for (int left = random.between(4, 26); left > 0; --left)
                objects += random.one_in(4) ? random_control(random, slider_look) : random_decoration(random, left);
            if (count_of(split(objects, '{')) <= 9) // its keys take most of the touch places
                objects += R"({"type": "keypad", "x": 180, "y": 90, "width": 120, "height": 150, "sample": "12"})";
            const std::string text =
                screen_of(objects, intelligent::firmwares.at(static_cast<std::size_t>(seed % 2)).name);
            const layout::Compiled compiled = compile(text, folder.path());
            const layout::Compiled plain = compile(text, folder.path(), {.plain_encoding = true});
            const Bitmap wanted = render_screen(layout::Scene::of(plain), 0, font);
            CHECK(render_screen(layout::Scene::of(compiled), 0, font) == wanted);
            const auto is_about_a_knob = [](const Diagnostic& warning) { return contains(warning.message, "knob"); };
            if (std::any_of(compiled.warnings.begin(), compiled.warnings.end(), is_about_a_knob))
                continue;
            const auto survives = [&](const layout::Compiled& layout) {
                TouchedPanel panel(layout, font);
                Random touches(seed);
                for (int round = 0; round < 3; ++round)
                    panel.touch_everything(touches);
                return panel.without_knobs(panel.frame()) == panel.without_knobs(wanted);
            };
            CHECK(survives(compiled));
            damaged_without_help += survives(plain) ? 0 : 1;
            ++judged;
        }
        MESSAGE(judged, " layouts were judged, of which ", damaged_without_help, " are damaged without help");
        CHECK((judged > 70 / thinning && damaged_without_help > 40 / thinning));
    }

    TEST_CASE("what cannot be helped is a warning") {
        Folder folder;
        write_images(folder);
        const std::string slider = R"({"type": "slider", "x": 20, "y": 0, "image": "track.png"},)";
        const std::string text = R"({"type": "label", "x": 60, "y": 20, "text": "on"},)";
        const auto warning = [&](const std::string& objects) {
            return problems(screen_of(objects, "2022-05"), folder.path());
        };
        CHECK(warning(slider).empty());
        CHECK(warning(slider + text) ==
              "2: warning: the knob passes over a text or a bitmap that only the display can draw, and erases it");
        CHECK(
            warning(
                R"({"type": "slider", "x": 20, "y": 0, "image": "track.png", "resize": "233x12", "fit": "stretch"})") ==
            "2: warning: the knob reaches below this 233x12 track, and leaves a trail there");
        CHECK(contains(
            warning(slider + R"({"type": "rectangle", "x": 0, "y": 90, "width": 480, "height": 99, "color": "red"},
                                           {"type": "slider", "x": 20, "y": 99, "image": "track.png"})"),
            "has one bitmap for all sliders"));
        CHECK(warning(R"({"type": "button", "x": 0, "y": 0, "width": 99, "height": 40, "bitmap": 0},)" + text) ==
              "2: warning: a touch draws this button's bitmap again, over what lies on it");
        CHECK(contains(warning(R"({"type": "button", "x": 0, "y": 0},)" + repeated(text, 127)),
                       "the screen has no room"));
    }
}

} // namespace
} // namespace idisp::test
