#include "idisp/simulator/web/editor.hpp"

#include "idisp/base/format.hpp"
#include "idisp/image/folder.hpp"
#include "idisp/layout/edit/edits.hpp"
#include "idisp/layout/edit/palette.hpp"

namespace idisp::web {
namespace {

using layout::Outline;

/// The box by which each object is selected and dragged: its cell, or the size that it is written with, or else what is
/// drawn of it.
class Boxes {
public:
    Boxes(const Outline& outline, const layout::SymbolTable& symbols) {
        for (std::size_t screen = 0; screen < outline.children.size(); ++screen) {
            std::vector<Rect> drawn; // of each item, with the buttons that belong to it
            for (const layout::Symbol& symbol : symbols.screens().at(screen).objects) {
                if (symbol.key.empty())
                    drawn.emplace_back();
                drawn.back() = drawn.back().unite(symbol.box).unite(symbol.image_box);
            }
            std::size_t next = 0;
            outline.children[screen].for_each([&](const Outline& node) {
                if (node.is_item())
                    drawn_[&node] = drawn.at(next++);
            });
        }
    }

    [[nodiscard]] Rect of(const Outline& node) const {
        if (node.cell)
            return *node.cell;
        if (node.type == "part") {
            Rect all;
            for (const Outline& child : node.children)
                all = all.unite(of(child));
            return all;
        }
        if (node.box)
            return *node.box;
        return node.is_item() ? of_item(node) : intelligent::screen_area;
    }

private:
    [[nodiscard]] Rect of_item(const Outline& node) const {
        constexpr int least_side = 8; // for what draws nothing
        const Rect drawn = drawn_.at(&node);
        const auto own = [&](const char* key) { // only if the object has it itself, and not from its place
            return node.from_room.contains(key) ? std::nullopt : node.integer(key);
        };
        const Size size{own("width").value_or(least_side), own("height").value_or(least_side)};
        const Point point{node.integer("x").value_or(0), node.integer("y").value_or(0)};
        const Rect written = layout::anchored(size, node.anchor(), point);
        if (drawn.empty())
            return written;
        const Rect across = own("width") ? written : drawn;
        const Rect down = own("height") ? written : drawn;
        return {across.x, down.y, across.width, down.height};
    }

    std::map<const Outline*, Rect> drawn_;
};

class OutlineWriter {
public:
    explicit OutlineWriter(const layout::LayoutFile::Version& version)
        : document_(version.document), boxes_(document_.outline(), version.compiled.symbols) {
        const std::string& text = document_.text();
        for (std::size_t at = 0; at < text.size(); ++at)
            if (is_last_of_line(text, at))
                line_ends_.push_back(at);
        document_.outline().for_each([&](const Outline& node) {
            const std::size_t start = index_of(node.written_at);
            const std::size_t length = document_.json().spelling_of(document_.written(node)).size();
            ends_[start] = start + length;
        });
        ends_.erase(index_of(document_.outline().written_at)); // the layout as a whole gets no warnings
        for (const Diagnostic& problem : version.compiled.warnings)
            if (problem.severity == Severity::warning)
                attach(problem);
    }

    [[nodiscard]] Json describe(const Outline& node) const {
        const std::size_t start = index_of(node.written_at);
        const Rect box = boxes_.of(node);
        const auto lines_before = std::lower_bound(line_ends_.begin(), line_ends_.end(), start) - line_ends_.begin();
        Json json = Json::object({{"type", node.type},
                                  {"title", title_of(node)},
                                  {"written", start},
                                  {"line", lines_before + 1},
                                  {"box", Json::Array{box.x, box.y, box.width, box.height}},
                                  {"inCell", node.cell.has_value()},
                                  {"resizable", can_be_resized(node)},
                                  {"keys", own_keys(node)},
                                  {"styled", styled_keys(node)},
                                  {"warnings", warnings_.contains(start) ? warnings_.at(start) : Json::Array()}});
        Json& children = json.add("children", Json::array());
        for (const Outline& child : node.children)
            children.push(describe(child));
        return json;
    }

private:
    /// Gives a warning to the innermost object that it is written in. A warning in a style goes to the object that uses
    /// the style.
    void attach(const Diagnostic& warning) {
        for (const std::size_t place : warning.places) {
            if (const auto start = start_of_object_at(place)) {
                warnings_[*start].push_back(Json::object({{"message", warning.message}, {"hint", warning.hint}}));
                return;
            }
        }
    }

    /// Where the innermost screen or object starts whose text includes this place.
    [[nodiscard]] std::optional<std::size_t> start_of_object_at(std::size_t place) const {
        for (auto object = std::make_reverse_iterator(ends_.upper_bound(place)); object != ends_.rend(); ++object) {
            const auto& [start, end] = *object;
            if (place < end)
                return start;
        }
        return std::nullopt;
    }

    static std::string title_of(const Outline& node) {
        for (const char* key : {"name", "text", "image", "part"})
            if (std::string title = node.text(key); !title.empty())
                return title;
        return {};
    }

    /// The keys that are written in it, without "objects". Of the layout's own keys, only those that hold a text, and
    /// "mqtt".
    [[nodiscard]] Json own_keys(const Outline& node) const {
        Json keys = Json::object();
        for (const JsonMember& member : document_.written(node).members()) {
            const bool is_text = member.value.as<std::string>() != nullptr;
            if (member.key != "objects" && (node.type != "layout" || is_text || member.key == "mqtt"))
                keys.add(member.key, member.value);
        }
        return keys;
    }

    static Json styled_keys(const Outline& node) {
        Json keys = Json::object();
        for (const auto& [name, key] : node.from_styles) {
            Json& json = keys.add(name, Json::object({{"style", key.style}, {"value", key.value}}));
            if (key.written_at)
                json.add("written", index_of(*key.written_at));
        }
        return keys;
    }

    const layout::Document& document_;
    Boxes boxes_;
    std::vector<std::size_t> line_ends_;
    std::map<std::size_t, std::size_t> ends_;     ///< Where the text of each screen and object ends, by its start.
    std::map<std::size_t, Json::Array> warnings_; ///< By the start of their screen or object.
};

Json member_names(const Json& first, const Json& second = {}) {
    Json names = Json::array();
    for (const Json* table : {&first, &second})
        for (const JsonMember& member : table->members())
            names.push(member.key);
    return names;
}

/// The theme's colours as #rrggbb, and the layout's own as they are written, which may be as another name.
Json named_colors(const layout::Document& document) {
    Json colors = Json::object();
    for (const auto& [name, color] : document.theme().named_colors())
        colors.add(name, format_text("#{:02x}{:02x}{:02x}", color.r, color.g, color.b));
    for (const JsonMember& member : document.json().root()["colors"].members()) {
        colors.remove(member.key);
        colors.add(member.key, member.value);
    }
    return colors;
}

/// Which control the page shows for a kind of value. See edit_fields.js.
std::string_view control_for(ValueKind kind) {
    using enum ValueKind;
    if (kind == integer || kind == number)
        return "number";
    if (kind == text || kind == size || kind == hex)
        return "text";
    if (kind == readings_by_name || kind == states || kind == thresholds || kind == members || kind == conditions ||
        kind == texts_by_name)
        return "json";
    if (kind == color)
        return "color";
    if (kind == choice)
        return "choice";
    if (kind == target)
        return "screen";
    if (kind == payload)
        return "payload";
    return kind == flag ? "flag" : "any";
}

} // namespace

Json describe_layout(const layout::LayoutFile& file) {
    const layout::LayoutFile::Version& version = file.current();
    const Json& root = version.document.json().root();
    Json json = Json::object({{"revision", file.revision()},
                              {"canUndo", file.can_undo()},
                              {"canRedo", file.can_redo()},
                              {"layout", OutlineWriter(version).describe(version.document.outline())},
                              {"touchPlaces", Json::array_of(version.compiled.touch_places)},
                              {"colors", named_colors(version.document)},
                              {"styles", member_names(root["styles"], version.document.theme().styles())},
                              {"parts", member_names(root["parts"])},
                              {"images", Json::array_of(names_of_images_in(file.folder()))}});
    if (const int most = version.compiled.firmware->touchable_objects; most != intelligent::unlimited)
        json.add("mostTouchPlaces", most);
    return json;
}

Json describe_types() {
    Json palette = Json::array();
    for (const layout::PaletteEntry& entry : layout::palette())
        palette.push(Json::object({{"type", entry.type}, {"size", Json::Array{entry.size.width, entry.size.height}}}));
    Json keys = Json::object();
    for (const std::string& type : layout::editable_types()) {
        Json& list = keys.add(type, Json::array());
        for (const Key& key : layout::editable_keys(type))
            list.push(Json::object({{"name", key.name},
                                    {"control", control_for(key.kind)},
                                    {"help", key.help},
                                    {"choices", Json::array_of(key.choices)}}));
    }
    return Json::object({{"palette", palette}, {"keys", keys}});
}

} // namespace idisp::web
