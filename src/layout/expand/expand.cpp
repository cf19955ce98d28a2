#include "idisp/layout/expand/expand.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/expand/parameters.hpp"
#include "idisp/layout/item.hpp"

#include <utility>

namespace idisp::layout {
namespace {

constexpr std::size_t most_objects =
    intelligent::screen_sectors * intelligent::sector_size / intelligent::object_header_size;
constexpr int furthest = 65535;

std::string type_of(const Json& object) {
    const Json* type = object.find("type");
    return type != nullptr && type->as<std::string>() != nullptr ? lower_case(trim(*type->as<std::string>())) : "";
}

std::span<const Json> items_of(const Json* list) {
    return list != nullptr && list->as<Json::Array>() != nullptr ? std::span(*list->as<Json::Array>())
                                                                 : std::span<const Json>();
}

/// A live object takes texts, and people write the number that they would send.
void quote_numbers(Json& value) {
    Json::Array* list = value.as<Json::Array>();
    for (Json& item : list != nullptr ? std::span(*list) : std::span(&value, 1)) {
        if (item.as<std::int64_t>() == nullptr && item.as<double>() == nullptr)
            continue;
        Json text(to_text(item));
        text.set_offset(item.offset());
        item = std::move(text);
    }
}

/// The accent may be one of the layout's own colours.
Theme read_theme(const Fields& layout, Colors& colors) {
    if (layout.has("accent") && !layout.has("theme"))
        layout.source().error(layout.at("accent"), R"("accent" needs a "theme")", R"(add "theme": "dark" or "light")");
    const auto kind = layout.parsed("theme", [](std::string_view name) {
        return static_cast<Theme::Kind>(choose(name, Theme::keys().front().choices, "theme"));
    });
    if (!layout.has("theme"))
        return {};
    const auto accent = layout.parsed("accent", [&](std::string_view text) {
        Json color(text);
        color.set_offset(layout.at("accent"));
        colors.resolve(color);
        return parse_color(*color.as<std::string>());
    });
    Theme theme = Theme::make(kind.value_or(Theme::Kind::dark), accent);
    theme.at = layout.at("theme");
    return theme;
}

/// What an object gets from the parts and grids that it stands in.
struct Surroundings {
    Point origin;
    std::optional<Size> cell;
    Styles::Keys style;
};

class Expander {
public:
    explicit Expander(const Fields& layout)
        : source_(layout.source()), colors_(layout), theme_(read_theme(layout, colors_)), styles_(layout, theme_),
          parts_(layout, "parts", "part") {
        colors_.complete(theme_);
        for (const auto& [name, part] : parts_.all()) {
            if (part->as<Json::Array>() == nullptr)
                source_.error(part->offset(),
                              format_text("{} must be a list of objects, not {}", parts_.describe(name), part->kind()),
                              "put them in [ and ]");
            size_of_part(name, part->offset());
        }
    }

    [[nodiscard]] const Theme& theme() const { return theme_; }

    /// Throws before any time is spent on objects that no display could store.
    void refuse_too_many(std::span<const Json> screens) {
        std::size_t objects = 0;
        for (const Json& screen : screens)
            if (objects += size_of(items_of(screen.find("objects"))); objects > most_objects)
                refuse_as_too_many(screen.offset());
    }

    void expand_screen(Json& screen) {
        if (screen.as<Json::Object>() == nullptr)
            return;
        for (JsonMember& member : *screen.as<Json::Object>()) {
            if (member.key == "background")
                colors_.resolve(member.value);
            if (auto* objects = member.value.as<Json::Array>(); objects != nullptr && member.key == "objects") {
                for (Json& object : *objects)
                    add(std::move(object), {});
                *objects = std::exchange(objects_, {});
            }
        }
    }

private:
    [[noreturn]] void refuse_as_too_many(Offset at) {
        source_.fail(
            at, format_text("with this screen there are more than the {} objects that a display stores", most_objects),
            "use fewer objects, or fewer copies of parts");
    }

    /// Parts and grids count as objects themselves, so that empty ones cannot be multiplied without end either.
    std::size_t size_of(std::span<const Json> objects) {
        std::size_t size = 0;
        for (const Json& object : objects) {
            const Json* part = object.find("part");
            if (const auto* name = part != nullptr ? part->as<std::string>() : nullptr;
                name != nullptr && parts_.all().contains(*name))
                size += size_of_part(*name, part->offset());
            size = std::min(size + 1 + size_of(items_of(object.find("objects"))), most_objects + 1);
        }
        return size;
    }

    std::size_t size_of_part(const std::string& name, Offset use) {
        if (const auto known = part_sizes_.find(name); known != part_sizes_.end())
            return known->second;
        parts_.enter(name, use);
        const std::size_t size = size_of(items_of(parts_.all().at(name)));
        parts_.leave();
        return part_sizes_[name] = size;
    }

    void add(Json object, const Surroundings& around) {
        if (object.as<Json::Object>() == nullptr)
            return objects_.push_back(std::move(object)); // for the reader to complain of
        Styles::Keys style = styles_.applied(around.style, Fields(source_, object, "an object"));
        object.remove("style");
        copier_.lend(object, style, "type");
        const std::string type = type_of(object);
        if (type == "part")
            return add_part(object, around, std::move(style));
        if (type == "grid")
            return add_grid(std::move(object), around, std::move(style));
        if (const ItemType* known = find_item_type(type)) {
            fill_cell(object, around);
            const bool has_data = object.find("data") != nullptr;
            for (const Key& key : common_keys())
                copier_.lend(object, style, std::string(key.name));
            for (const Key& key : known->keys)
                if (!has_data)
                    copier_.lend(object, style, std::string(key.name));
            move(object, around.origin);
            for (JsonMember& member : *object.as<Json::Object>()) {
                const Key* key = known->find_key(member.key);
                if (key != nullptr && (key->kind == ValueKind::reading || key->kind == ValueKind::readings))
                    quote_numbers(member.value);
                else if (key != nullptr)
                    colors_.resolve_within(key->kind, member.value);
            }
        }
        if (++objects_added_ > most_objects) // a part's name that is a parameter was not counted beforehand
            refuse_as_too_many(object.offset());
        objects_.push_back(std::move(object));
    }

    void add_part(const Json& use, const Surroundings& around, Styles::Keys style) {
        const Fields fields(source_, use, "a part");
        fields.allow(part_key_names());
        fields.require("part");
        const Surroundings inside{origin_of(fields, around), std::nullopt, std::move(style)};
        const auto name = fields.parsed("part", as_it_is);
        if (!name)
            return;
        const std::string what = parts_.describe(*name);
        parts_.enter(*name, fields.at("part"));
        Parameters parameters(fields, copier_);
        for (Json object : items_of(parts_.find(*name, fields.at("part")))) {
            copier_.mark_as_copy(object, use.offset(), what);
            if (parameters.fill_in(object))
                add(std::move(object), inside);
        }
        parts_.leave();
    }

    void add_grid(Json grid, const Surroundings& around, Styles::Keys style) {
        fill_cell(grid, around);
        for (const char* key : {"columns", "gap", "width", "height"})
            copier_.lend(grid, style, key);
        const Fields fields(source_, grid, "a grid");
        fields.allow(grid_key_names());
        for (const char* key : {"width", "height", "objects"})
            fields.require(key);
        const std::span<const Json> objects = fields.list("objects");
        const Point origin = origin_of(fields, around);
        const auto width = fields.integer("width", 1, furthest);
        const auto height = fields.integer("height", 1, furthest);
        const int gap = fields.integer("gap", 0, intelligent::screen_area.width).value_or(0);
        const int columns = fields.integer("columns", 1, furthest).value_or(count_of(objects));
        if (!width || !height || objects.empty())
            return;
        const int rows = divide_up(count_of(objects), columns);
        const Size cell{(*width - gap * (columns - 1)) / columns, (*height - gap * (rows - 1)) / rows};
        if (cell.width < 1 || cell.height < 1)
            return source_.error(grid.offset(),
                                 format_text("a {} grid has no room for {} by {} cells with a gap of {}",
                                             to_text(Size{*width, *height}), columns, rows, gap),
                                 "make it larger, or the gap smaller");
        Surroundings inside{{}, cell, std::move(style)};
        for (int i = 0; i < count_of(objects); ++i) {
            inside.origin = {origin.x + i % columns * (cell.width + gap), origin.y + i / columns * (cell.height + gap)};
            if (const Json& object = objects[static_cast<std::size_t>(i)]; !object.is_null())
                add(object, inside);
        }
    }

    static Point origin_of(const Fields& fields, const Surroundings& around) {
        const auto moved = [&](const char* key, int by) {
            return std::clamp(by + fields.integer(key, -furthest, furthest).value_or(0), -16 * furthest, 16 * furthest);
        };
        return {moved("x", around.origin.x), moved("y", around.origin.y)};
    }

    /// An object's own x and y count from the cell's corner, and its own width or height wins.
    void fill_cell(Json& object, const Surroundings& around) {
        if (!around.cell)
            return;
        for (const auto& [key, value] :
             {std::pair{"x", 0}, {"y", 0}, {"width", around.cell->width}, {"height", around.cell->height}})
            copier_.lend(object, key, value);
    }

    /// A value that is no whole number is left for the reader to complain of.
    static void move(Json& object, Point by) {
        for (JsonMember& member : *object.as<Json::Object>()) {
            if (member.key != "x" && member.key != "y")
                continue;
            const int distance = member.key == "x" ? by.x : by.y;
            if (const auto number = distance != 0 ? whole_number(member.value) : std::nullopt;
                number && std::abs(*number) <= furthest) {
                const Offset at = member.value.offset();
                member.value = *number + distance;
                member.value.set_offset(at);
            }
        }
    }

    Source& source_;
    Copier copier_{source_};
    Colors colors_;
    Theme theme_;
    Styles styles_;
    Definitions parts_;
    std::map<std::string, std::size_t> part_sizes_;
    std::size_t objects_added_ = 0;
    Json::Array objects_;
};

} // namespace

Expanded expand(Source& source, Json layout) {
    auto* members = layout.as<Json::Object>();
    if (members == nullptr)
        return {std::move(layout), {}};
    Expander expander(Fields(source, layout, "a layout"));
    expander.refuse_too_many(items_of(layout.find("screens")));
    for (JsonMember& member : *members)
        if (auto* screens = member.value.as<Json::Array>(); screens != nullptr && member.key == "screens")
            for (Json& screen : *screens)
                expander.expand_screen(screen);
    std::erase_if(*members, [](const JsonMember& member) {
        return member.key == "colors" || member.key == "styles" || member.key == "parts";
    });
    return {std::move(layout), expander.theme()};
}

} // namespace idisp::layout
