#include "idisp/layout/expand/expand.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/expand/copier.hpp"
#include "idisp/layout/expand/room.hpp"
#include "idisp/layout/item.hpp"

#include <utility>

namespace idisp::layout {
namespace {

constexpr std::size_t most_objects =
    intelligent::screen_sectors * intelligent::sector_size / intelligent::object_header_size;

std::string word_at(const Json& object, std::string_view key) {
    return lower_case(trim(object[key].string()));
}

/// Under a theme, a switch as large as its cell would look wrong. A number has to know how wide it may be.
Stretch stretch_of(const Json& object, const Theme& theme) {
    const std::string type = word_at(object, "type");
    if (type == "number" && object.find("anchor") != nullptr)
        return Stretch::across;
    if (!theme.is_chosen())
        return Stretch::both_ways;
    if (type == "toggle" || type == "lamp")
        return Stretch::none;
    const bool is_level_bar = type == "bar" && word_at(object, "direction") != "up";
    return type == "slider" || is_level_bar ? Stretch::across : Stretch::both_ways;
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
    Room room;
    Styles::Keys style;
};

class Expander {
public:
    Expander(const Fields& layout, Outline* outline)
        : source_(layout.source()), outliner_(source_, outline), colors_(layout), theme_(read_theme(layout, colors_)),
          styles_(layout, theme_), parts_(layout, "parts", "part") {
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
            if (objects += size_of(screen["objects"].items()); objects > most_objects)
                refuse_as_too_many(screen.offset());
    }

    void expand_screen(Json& screen) {
        if (screen.as<Json::Object>() == nullptr)
            return;
        const Room whole_screen{Room::Kind::screen, intelligent::screen_area.inset(theme_.gap), {}};
        outliner_.enter("screen", screen);
        outliner_.note(screen, {});
        for (JsonMember& member : *screen.as<Json::Object>()) {
            if (member.key == "background")
                colors_.resolve(member.value);
            if (auto* objects = member.value.as<Json::Array>(); objects != nullptr && member.key == "objects") {
                for (Json& object : *objects)
                    add(std::move(object), {.room = whole_screen, .style = {}});
                *objects = std::exchange(objects_, {});
            }
        }
        outliner_.leave();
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
            if (const Json& part = object["part"]; parts_.all().contains(part.string()))
                size += size_of_part(part.string(), part.offset());
            size = std::min(size + 1 + size_of(object["objects"].items()), most_objects + 1);
        }
        return size;
    }

    std::size_t size_of_part(const std::string& name, Offset use) {
        if (const auto known = part_sizes_.find(name); known != part_sizes_.end())
            return known->second;
        parts_.enter(name, use);
        const std::size_t size = size_of(parts_.all().at(name)->items());
        parts_.leave();
        return part_sizes_[name] = size;
    }

    void add(Json object, const Surroundings& around) {
        if (object.as<Json::Object>() == nullptr)
            return objects_.push_back(std::move(object)); // for the reader to complain of
        Styles::Keys style = styles_.applied(around.style, Fields(source_, object, "an object"));
        object.remove("style");
        copier_.lend(object, style, "type");
        const std::string type = word_at(object, "type");
        outliner_.enter(type, object, around.room);
        if (type == "part")
            add_part(object, {around.room, std::move(style)});
        else if (type == "grid")
            add_grid(std::move(object), {around.room, std::move(style)});
        else if (type == "card")
            add_card(std::move(object), std::move(style), around);
        else
            add_item(std::move(object), {around.room, std::move(style)});
        outliner_.leave();
    }

    void add_item(Json object, const Surroundings& around) {
        if (const ItemType* type = find_item_type(word_at(object, "type"))) {
            if (object.find("data") == nullptr)
                for (const Key& key : type->keys)
                    copier_.lend(object, around.style, std::string(key.name));
            copier_.lend(object, around.style, "anchor");
            const Stretch stretch = stretch_of(object, theme_);
            around.room.claim(object, stretch, copier_);
            for (const Key& key : common_keys())
                copier_.lend(object, around.style, std::string(key.name));
            around.room.place(object, stretch, copier_);
            outliner_.note(object, around.style);
            complete_values(object, *type);
        }
        if (++objects_added_ > most_objects) // a part's name that is a parameter was not counted beforehand
            refuse_as_too_many(object.offset());
        objects_.push_back(std::move(object));
    }

    void complete_values(Json& object, const ItemType& type) {
        for (JsonMember& member : *object.as<Json::Object>()) {
            const Key* key = type.find_key(member.key);
            if (key != nullptr && (key->kind == ValueKind::reading || key->kind == ValueKind::readings))
                quote_numbers(member.value);
            else if (key != nullptr)
                colors_.resolve_within(key->kind, member.value);
        }
    }

    void add_part(const Json& use, const Surroundings& around) {
        const Fields fields(source_, use, "a part");
        fields.allow(part_key_names);
        fields.require("part");
        const Surroundings inside{around.room.for_part(fields), around.style};
        outliner_.note(use, around.style, inside.room.box);
        const auto name = fields.parsed("part", as_it_is);
        if (!name)
            return;
        const std::string what = parts_.describe(*name);
        parts_.enter(*name, fields.at("part"));
        Parameters parameters(fields, copier_);
        for (Json object : parts_.find(*name, fields.at("part")).items()) {
            copier_.mark_as_copy(object, use.offset(), what);
            if (parameters.fill_in(object))
                add(std::move(object), inside);
        }
        parts_.leave();
    }

    void add_grid(Json grid, Surroundings around) {
        around.room.claim(grid, Stretch::both_ways, copier_);
        for (const char* key : {"columns", "gap", "width", "height"})
            copier_.lend(grid, around.style, key);
        const Fields fields(source_, grid, "a grid");
        fields.allow(grid_key_names);
        fields.require("objects");
        const Rect box = around.room.box_for(fields);
        outliner_.note(grid, around.style, box);
        const std::vector<Rect> cells = cells_of(fields, box, theme_.gap);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            Json object = grid["objects"].items()[i];
            around.room = Room::of(Room::Kind::cell, cells[i]);
            if (object.is_null()) {
                outliner_.enter("empty", object, around.room);
                outliner_.leave();
                continue;
            }
            if (object.as<Json::Object>() != nullptr)
                for (const Key& key : span_keys())
                    object.remove(key.name);
            add(std::move(object), around);
        }
    }

    /// It becomes a rectangle. Its own style is for that, and not for its objects.
    void add_card(Json card, Styles::Keys style, Surroundings around) {
        for (const char* key : {"x", "y", "anchor", "width", "height"}) { // which were meant for the grid round it
            const auto outer = around.style.extract(key);
            if (!outer.empty() && outer.mapped().use == style.at(key).use)
                style.erase(key);
        }
        around.room.claim(card, Stretch::both_ways, copier_);
        for (const std::string& key : card_key_names)
            copier_.lend(card, style, key);
        const Fields fields(source_, card, "a card");
        fields.allow(card_key_names);
        const Rect box = around.room.box_for(fields);
        add_item(rectangle_for(card, box), {});
        outliner_.note(card, style, box);

        around.room = Room::of(Room::Kind::inside, box.inset(Theme::card_padding));
        for (const Json& object : fields.list("objects"))
            add(object, around);
    }

    Json rectangle_for(const Json& card, Rect box) {
        Json rectangle = Json::object({{"type", "rectangle"}});
        rectangle.set_offset(card.offset());
        for (const char* key : {"color", "radius", "border", "border_color"})
            if (const Json* own = card.find(key))
                rectangle.add(key, *own, own->offset());
        copier_.lend(rectangle, "color", to_text(to_rgb565(theme_.card)));
        for (const auto& [key, value] : {std::pair{"x", box.x},
                                         {"y", box.y},
                                         {"width", box.width},
                                         {"height", box.height},
                                         {"radius", Theme::card_radius}})
            copier_.lend(rectangle, key, value);
        return rectangle;
    }

    Source& source_;
    Outliner outliner_;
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

Expanded expand(Source& source, Json layout, Outline* outline) {
    auto* members = layout.as<Json::Object>();
    if (members == nullptr)
        return {std::move(layout), {}};
    Expander expander(Fields(source, layout, "a layout"), outline);
    expander.refuse_too_many(layout["screens"].items());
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
