#include "idisp/picos/files.hpp"

#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/picos/manager.hpp"

namespace idisp::picos {
namespace {

enum class Kind : std::uint8_t { image, text, menu };

class SceneReader {
public:
    SceneReader(Source& source, os::Path folder) : source_(source), folder_(std::move(folder)) {}

    Image render(const Json& json) {
        const Fields scene(source_, json, "a scene");
        scene.allow({"eeprom", "first_page", "pages", "wallpaper", "objects"});
        const Area area{scene.integer("first_page", 0, most_pages).value_or(0),
                        scene.integer("pages", 0, most_pages).value_or(0)};
        stored_ =
            scene
                .parsed("eeprom",
                        [&](std::string_view name) {
                            return open_eeprom(path(name), os::read_file(path(name), max_dump_bytes), area).images();
                        })
                .value_or(std::vector<StoredImage>());

        const auto stored_wallpaper = std::find_if(stored_.begin(), stored_.end(),
                                                   [](const StoredImage& s) { return s.image.label.is_wallpaper(); });
        if (const auto wallpaper = file(scene, "wallpaper"))
            screen_.draw_image({}, *wallpaper);
        else if (stored_wallpaper != stored_.end())
            source_.attempt(scene.at("eeprom"), [&] { screen_.draw_image({}, whole_image(*stored_wallpaper)); });
        for (const Json& object : scene.list("objects"))
            draw(Fields(source_, object, "an object"));
        source_.throw_if_failed();
        return screen_.picture();
    }

private:
    void draw(const Fields& fields) {
        fields.require("type");
        const auto kind = fields.parsed("type", [](std::string_view word) {
            return static_cast<Kind>(choose(word, {"image", "text", "menu"}, "type"));
        });
        const Point origin{fields.integer("x", 0, 255).value_or(0), fields.integer("y", 0, 255).value_or(0)};
        source_.attempt(fields.at(), [&] {
            if (kind == Kind::image)
                draw_image(fields, origin);
            else if (kind == Kind::text)
                draw_text(fields, origin);
            else if (kind == Kind::menu)
                draw_menu(fields, origin);
        });
    }

    void draw_image(const Fields& fields, Point origin) {
        fields.allow({"type", "x", "y", "image", "label"});
        if (!fields.has("label"))
            fields.require("image");
        const auto labelled = fields.parsed("label", [&](std::string_view label) {
            return concerning("LCDG_DMERR_GARBAGE", [&] { return whole_image(find_image(stored_, label)); });
        });
        if (const auto image = labelled ? labelled : file(fields, "image"))
            screen_.draw_image(origin, *image);
    }

    void draw_text(const Fields& fields, Point origin) {
        fields.allow({"type", "x", "y", "width", "text", "color", "background"});
        fields.require("text");
        fields.require("width");
        const auto width = fields.integer("width", 1, 255);
        const auto text =
            fields.parsed("text", [&](std::string_view typed) { return to_ascii(typed, fields.at("text")); });
        const Colors pen = colors(fields);
        if (width && text)
            screen_.draw_text(origin, *width, *text, pen);
    }

    void draw_menu(const Fields& fields, Point origin) {
        fields.allow({"type", "x", "y", "width", "height", "lines", "selected", "moves", "color", "background"});
        for (const char* key : {"width", "height", "lines"})
            fields.require(key);
        std::vector<Bytes> lines;
        for_each_string(fields, "lines",
                        [&](std::string_view line) { lines.push_back(to_ascii(line, fields.at("lines"))); });
        const int selected = fields.integer("selected", 0, std::max(0, count_of(lines) - 1)).value_or(0);
        Menu menu(std::move(lines),
                  {fields.integer("width", 2, 255).value_or(2), fields.integer("height", 1, 255).value_or(1)});
        for (int i = 0; i < selected; ++i)
            menu.move(Move::down);
        for_each_string(fields, "moves", [&](std::string_view word) {
            menu.move(static_cast<Move>(choose(word, {"down", "up", "left", "right"}, "move")));
        });
        screen_.draw_menu(origin, menu, colors(fields));
    }

    /// A node's fonts end at 7F, and it draws a blank for any byte above.
    Bytes to_ascii(std::string_view text, Offset at) {
        const std::u32string characters = to_code_points(compose(text));
        const auto is_blank = [](char32_t character) { return character > 0x7F; };
        if (const auto blank = std::find_if(characters.begin(), characters.end(), is_blank); blank != characters.end())
            source_.warn(at, format_text("PicOS draws {} as a blank", describe_character(*blank)), "use only ASCII");
        Bytes bytes;
        for (const char32_t character : characters)
            bytes.push_back(is_blank(character) ? ' ' : low_byte(character));
        return bytes;
    }

    static Colors colors(const Fields& fields) {
        const auto color = [&](std::string_view key, Rgba otherwise) {
            if (const Json* value = fields.find(key); value != nullptr && value->as<std::string>() == nullptr)
                return color_of(
                    static_cast<std::size_t>(fields.integer(key, 0, count_of(color_names) - 1).value_or(0)));
            return fields
                .parsed(key, [](std::string_view name) { return color_of(choose(name, color_names, "PicOS colour")); })
                .value_or(otherwise);
        };
        return {color("background", black), color("color", white)};
    }

    template <typename Use>
    void for_each_string(const Fields& fields, std::string_view key, Use use) {
        for (const Json& item : fields.list(key)) {
            if (const auto* text = item.as<std::string>())
                source_.attempt(item.offset(), [&] { use(*text); });
            else
                source_.error(item.offset(), format_text("this must be a string, not {}", item.kind()),
                              hint_for_string(item));
        }
    }

    [[nodiscard]] std::optional<LcdImage> file(const Fields& fields, std::string_view key) const {
        return fields.parsed(key, [&](std::string_view name) { return load_lcd(path(name), {}); });
    }

    [[nodiscard]] os::Path path(std::string_view name) const {
        std::string relative(name == "-" ? "./-" : name);
        std::replace(relative.begin(), relative.end(), '\\', '/');
        os::Path full = os::join_path(folder_, relative);
        os::refuse_special_file(full);
        return full;
    }

    Source& source_;
    os::Path folder_;
    std::vector<StoredImage> stored_;
    Screen screen_;
};

} // namespace

Image render_scene(Source& source, const os::Path& folder) {
    return SceneReader(source, folder).render(parse_json(source));
}

} // namespace idisp::picos
