#include "idisp/simulator/web/view.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/simulator/named_view.hpp"

#include <set>

namespace idisp::web {
namespace {

std::size_t shown_screen_index(const sim::DisplayDouble& display, const layout::SymbolTable& symbols) {
    return symbols.own_screen(static_cast<std::size_t>(display.screen().current()));
}

/// The layout's screen that the display shows. Null if there is no layout, or the display shows no objects.
const layout::SymbolTable::Screen* shown_screen(const sim::DisplayDouble& display, const layout::SymbolTable& symbols) {
    if (!symbols.has_layout() || display.screen().objects().empty())
        return nullptr;
    return &symbols.screens()[shown_screen_index(display, symbols)];
}

/// What the label's field or list on the page shows. For a state, that is its name. The field of a label that has had
/// no text stays empty, and does not show the placeholder.
std::string text_for_control(const layout::LiveSymbol& label, const layout::LabelView& view) {
    const Words choices = label.shape->choices();
    if (view.look > 0 && view.look <= count_of(choices))
        return layout::for_row(label.shape->further_looks(), view.look - 1);
    return view.characters.empty() && choices.empty() ? "" : label.shape->reading(view, label.row);
}

Json describe_object(const std::string& type, intelligent::ObjectId id, const std::string& name, Rect box,
                     bool touchable) {
    return Json::object({{"type", type},
                         {"id", number_of(id)},
                         {"name", name},
                         {"box", Json::Array{box.x, box.y, box.width, box.height}},
                         {"touchable", touchable}});
}

Json describe_variable(const std::string& name, const std::string& value, const Json* content) {
    Json json = Json::object({{"name", name}, {"value", value}});
    if (content != nullptr && content->as<Json::Array>() != nullptr)
        json.add("points", *content);
    return json;
}

} // namespace

std::string screen_name(const sim::DisplayDouble& display, const layout::SymbolTable& symbols) {
    const layout::SymbolTable::Screen* screen = shown_screen(display, symbols);
    return screen != nullptr && !screen->name.empty() ? screen->name : std::to_string(display.screen().current());
}

Json describe_objects(const sim::DisplayDouble& display, const layout::SymbolTable& symbols) {
    Json list = Json::array();
    const layout::SymbolTable::Screen* screen = shown_screen(display, symbols);
    if (screen == nullptr) {
        for (const intelligent::Object& object : display.screen().objects())
            list.push(describe_object(name_of(object.type), object.id, "", object.box, is_touchable(object.type)));
        return list;
    }
    for (const layout::Symbol& symbol : screen->objects) {
        const std::string name = symbol.name.empty() ? join(symbol.rows, ", ") : symbol.name;
        list.push(describe_object(symbol.type, symbol.id, name, symbol.box, symbol.takes_touches));
    }
    return list;
}

Json describe_labels(const sim::DisplayDouble& display, const layout::SymbolTable& symbols) {
    std::vector<std::pair<std::string, layout::LiveSymbol>> labels;
    if (shown_screen(display, symbols) != nullptr) {
        labels = symbols.live_symbols_on(shown_screen_index(display, symbols));
    } else {
        for (const intelligent::Object& object : display.screen().objects())
            if (object.type == intelligent::ObjectType::interactivelabel)
                labels.emplace_back(std::to_string(number_of(object.id)), layout::LiveSymbol::plain(object.id));
    }
    Json list = Json::array();
    std::map<intelligent::ObjectId, layout::LabelView> views = display.screen().read_labels();
    for (const auto& [name, label] : labels) {
        const layout::LabelView view = label.view([&](intelligent::ObjectId id) { return views[id]; });
        const Words choices = label.shape->choices();
        const std::string text = text_for_control(label, view);
        Json& json = list.push(Json::object({{"target", name}, {"text", text}, {"choices", Json::array_of(choices)}}));
        if (const auto range = label.shape->range())
            json.add("range", Json::Array{range->lowest(), range->highest()});
    }
    return list;
}

Json describe_variables(const protocols::ProtocolInfo& protocol, const Json& state,
                        const protocols::PlaceNames& names) {
    Json list = Json::array();
    std::set<const Json*> listed;
    for (const auto& [spelt, name] : names) {
        const simulator::NamedView view(protocol, state);
        const Json* content = view.content_at(name.place);
        listed.insert(content);
        Json& json = list.push(describe_variable(spelt, view.reading(name), content));
        json.add("kind", protocols::keys_of(name.place.kind).front().name);
        json.add("place", name.place.spelling);
    }
    const auto add_unless_listed = [&](const JsonMember& variable) {
        if (listed.contains(&variable.value))
            return;
        const auto* points = variable.value.as<Json::Array>();
        const Json& newest = points != nullptr && !points->empty() ? points->back() : variable.value;
        list.push(describe_variable(variable.key, panel::text_of(newest), &variable.value));
    };
    for (const JsonMember& member : state.members()) {
        if (member.key == "values" || member.key == "texts" || member.key == "graphs") {
            for (const JsonMember& variable : member.value.members())
                add_unless_listed(variable);
        } else if (member.key != "protocol" && member.key != "buffers") {
            add_unless_listed(member);
        }
    }
    return list;
}

Json describe_problems(const std::vector<Diagnostic>& diagnostics) {
    Json list = Json::array();
    for (const Diagnostic& problem : diagnostics)
        list.push(Json::object({{"severity", name_of(problem.severity)},
                                {"line", problem.line},
                                {"message", problem.message},
                                {"hint", problem.hint},
                                {"excerpt", problem.excerpt},
                                {"caret", problem.caret}}));
    return list;
}

} // namespace idisp::web
