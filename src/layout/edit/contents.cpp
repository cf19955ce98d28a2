#include "idisp/layout/edit/edits.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/edit/palette.hpp"

#include <utility>

namespace idisp::layout {
namespace {

/// Hands out names that nothing in the layout has yet.
class FreeNames {
public:
    explicit FreeNames(const Document& document) {
        document.outline().for_each([&](const Outline& node) {
            taken_.insert(node.text("name"));
            take_all_in(node.keys["rows"]);
            take_all_in(node.keys["with"]);
        });
    }

    /// "lamp", or else "lamp2", "lamp3" and so on.
    std::string like(const std::string& name) {
        const std::string stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
        std::string free = name;
        for (int number = 2; taken_.contains(free); ++number)
            free = stem + std::to_string(number);
        taken_.insert(free);
        return free;
    }

private:
    void take_all_in(const Json& value) {
        taken_.insert(value.string());
        for (const Json& item : value.items())
            take_all_in(item);
        for (const JsonMember& member : value.members())
            take_all_in(member.value);
    }

    std::set<std::string> taken_;
};

const PaletteEntry& palette_entry(const std::string& type) {
    for (const PaletteEntry& entry : palette())
        if (entry.type == type)
            return entry;
    throw bad_input(format_text("the palette has no {}", quote(type)));
}

/// For a new screenbutton: a screen that none goes to yet, or else the next.
Json likely_target(const Document& document, std::size_t own_screen) {
    std::set<std::string> reached;
    document.outline().for_each([&](const Outline& node) { reached.insert(node.text("target")); });
    const std::vector<Outline>& screens = document.outline().children;
    for (std::size_t other = 1; other < screens.size(); ++other)
        if (other != own_screen && !reached.contains(screens[other].text("name")))
            return screens[other].text("name");
    const std::size_t next = (own_screen + 1) % screens.size();
    const std::string name = screens[next].text("name");
    return name.empty() ? Json(next) : Json(name);
}

Json object_for(const Document& document, const NewObject& wanted, bool has_own_place) {
    const PaletteEntry& entry = palette_entry(wanted.type);
    Json object = Json::object({{"type", entry.type}});
    if (entry.has_name)
        object.add("name", FreeNames(document).like(entry.type == "interactivelabel" ? "text" : entry.type));
    if (has_own_place) {
        object.add("x", 0);
        object.add("y", 0);
    }
    if (has_own_place && entry.has_size) {
        object.add("width", entry.size.width);
        object.add("height", entry.size.height);
    }
    if (entry.type == "screenbutton")
        object.add("target", likely_target(document, wanted.into.front()));
    if (entry.type == "picture" && wanted.image.empty())
        throw bad_input("there is no image in the layout's folder", "put a PNG, a JPEG or an SVG there first");
    if (entry.type == "picture")
        object.add("image", wanted.image);
    for (const JsonMember& member : entry.keys.members())
        object.add(member.key, member.value);
    if (entry.type == "interactivelabel" && !document.theme().is_chosen()) // or each text is drawn over the last
        object.add("background", "white");
    return object;
}

Edited with_last_object(const Document& document, const Address& container, const Json& object) {
    const Json* list = document.written(container).find("objects");
    if (list == nullptr)
        return with_last_object(document.with_key(container, "objects", Json::array()), container, object);
    if (list->as<Json::Array>() == nullptr)
        throw bad_input("its objects are given where the part is used", "add one in a text editor");
    const Address added = child_of(container, list->as<Json::Array>()->size());
    return {Document(document.json().with_item(*list, spell(object))), {added}};
}

/// The parameters of a part's use that become part of a name.
Words naming_parameters(const Document& document, const Outline& use) {
    std::string names;
    use.for_each([&](const Outline& node) { names += document.written(node)["name"].string(); });
    Words parameters;
    for (const JsonMember& member : document.written(use)["with"].members())
        if (contains(names, "{" + member.key + "}"))
            parameters.push_back(member.key);
    return parameters;
}

/// The texts in an object's own keys that make it, or its part's objects, unique.
std::vector<const Json*> names_in(const Document& document, const Outline& node) {
    const Json& written = document.written(node);
    std::vector<const Json*> values{written.find("name")};
    for (const Json& row : written["rows"].items())
        values.push_back(&row);
    if (node.type == "part")
        for (const std::string& parameter : naming_parameters(document, node))
            values.push_back(written.find("with")->find(parameter));
    std::erase_if(values, [](const Json* value) { return value == nullptr || value->as<std::string>() == nullptr; });
    return values;
}

/// Gives a copy, and what is written within it, names of its own and no fixed ids.
Document made_unique(Document document, const Address& copy, FreeNames& names) {
    // Each change makes a new document, in which the names have to be looked up again.
    for (std::size_t i = 0; i < names_in(document, document.node_at(copy)).size(); ++i) {
        const Json& name = *names_in(document, document.node_at(copy))[i];
        const std::string& old = *name.as<std::string>();
        const std::string renamed = contains(old, "{") ? old + "_copy" : names.like(old);
        document = Document(document.json().with_value(name, renamed));
    }
    if (const Json* id = document.written(copy).find("id"))
        document = Document(document.json().without(*id));
    if (document.node_at(copy).type == "part") // its objects are written in the part, which was not copied
        return document;
    const std::size_t children = document.node_at(copy).children.size();
    for (std::size_t i = 0; i < children; ++i)
        document = made_unique(document, child_of(copy, i), names);
    return document;
}

/// The outermost objects, from the end of the file to its start. A change to one then does not shift the text of those
/// that are still to be changed.
std::vector<Address> backwards(const Document& document, const std::vector<Address>& objects) {
    std::vector<Address> sorted = outermost(document, objects);
    if (std::any_of(sorted.begin(), sorted.end(), [](const Address& object) { return object.size() < 2; }))
        throw bad_input("this is no object", "select one first");
    const auto is_written_later = [&](const Address& a, const Address& b) {
        return document.node_at(a).written_at > document.node_at(b).written_at;
    };
    std::sort(sorted.begin(), sorted.end(), is_written_later);
    return sorted;
}

/// Where a node is once its list has got an item at `added`.
Address after_insertion(Address address, const Address& added) {
    const std::size_t depth = added.size() - 1;
    const bool is_in_that_list = address.size() > depth && std::equal(added.begin(), added.end() - 1, address.begin());
    if (is_in_that_list && address[depth] >= added[depth])
        ++address[depth];
    return address;
}

} // namespace

Edited set_key(const Document& document, const Address& node, const std::string& key, const Json& value) {
    const std::string& type = document.node_at(node).type;
    const Words allowed = names_of(editable_keys(type));
    if (std::find(allowed.begin(), allowed.end(), key) == allowed.end())
        throw bad_input(format_text("{} has no key {} to edit", type, quote(key)), suggest(key, allowed));
    if (!value.is_null())
        return {document.with_key(node, key, value), {node}};
    const Json* old = document.written(node).find(key);
    return {old != nullptr ? Document(document.json().without(*old)) : document, {node}};
}

Edited set_key_in_style(const Document& document, const Address& object, const std::string& key, const Json& value) {
    const std::map<std::string, Outline::StyleKey>& styled = document.node_at(object).from_styles;
    const std::optional<Offset> at = styled.contains(key) ? styled.at(key).written_at : std::nullopt;
    if (!at)
        throw bad_input(format_text("it does not have {} from one of the file's styles", quote(key)));
    const Json& old = *document.json().value_at(*at);
    return {Document(value.is_null() ? document.json().without(old) : document.json().with_value(old, value)),
            {object}};
}

Edited add_object(const Document& document, const NewObject& wanted) {
    const std::string& container = document.node_at(wanted.into).type;
    if (container == "empty") {
        const Json object = object_for(document, wanted, false);
        return {Document(document.json().with_value(document.written(wanted.into), object)), {wanted.into}};
    }
    if (container == "grid")
        return with_last_object(document, wanted.into, object_for(document, wanted, false));
    if (container != "screen" && container != "card")
        throw bad_input("only a screen, a card or a grid takes objects");

    const Edited added = with_last_object(document, wanted.into, object_for(document, wanted, true));
    const Outline& node = added.document.node_at(added.selection.front());
    const Point corner =
        node.box ? node.box->origin() : Point{node.integer("x").value_or(0), node.integer("y").value_or(0)};
    return move_objects(added.document, added.selection, {wanted.at.x - corner.x, wanted.at.y - corner.y});
}

Edited duplicate_objects(const Document& document, const std::vector<Address>& objects) {
    constexpr Point beside{8, 8};
    FreeNames names(document);
    Edited edited{document, {}};
    std::vector<Address> originals = backwards(document, objects);
    for (std::size_t i = 0; i < originals.size(); ++i) {
        const Address original = originals[i];
        const Address copy = child_of(parent_of(original), original.back() + 1);
        const Json& written = edited.document.written(original);
        const JsonText& json = edited.document.json();
        const Document doubled(
            json.with_item(edited.document.list_with(original), json.spelling_of(written), &written));
        edited.document = made_unique(doubled, copy, names);
        if (!edited.document.node_at(copy).cell)
            edited.document = move_objects(edited.document, {copy}, beside).document;
        for (Address& address : originals)
            address = after_insertion(address, copy);
        for (Address& address : edited.selection)
            address = after_insertion(address, copy);
        edited.selection.push_back(copy);
    }
    return edited;
}

Edited remove_objects(const Document& document, const std::vector<Address>& objects) {
    std::string text = document.text();
    for (const Address& object : backwards(document, objects)) {
        static_cast<void>(document.list_with(object)); // throws if it is in no list, as when a parameter gives it
        const JsonText json(text);
        text = json.without(*json.value_at(document.node_at(object).written_at));
    }
    return {Document(text), {}};
}

Edited add_screen(const Document& document) {
    const std::size_t number = document.outline().children.size();
    const std::string name = FreeNames(document).like(format_text("screen{}", number + 1));
    Json screen = Json::object({{"name", name}});
    if (const Json* background = document.written({number - 1}).find("background"))
        screen.add("background", *background);
    screen.add("objects", Json::array());
    return {Document(document.json().with_item(document.list_with({0}), spell(screen))), {{number}}};
}

Edited remove_screen(const Document& document, std::size_t screen) {
    const Json& written = document.written({screen});
    document.outline().for_each([&](const Outline& node) {
        if (const std::optional<int> target = node.integer("target"); target && std::cmp_greater_equal(*target, screen))
            throw bad_input(
                format_text("a screenbutton goes to screen {} by its number, which would be another", *target),
                "give its target by name first");
    });
    return {Document(document.json().without(written)), {}};
}

} // namespace idisp::layout
