#include "idisp/web/view.hpp"

#include "idisp/layout/live_text.hpp"

namespace idisp::web {
namespace {

/// The layout's page for the current screen, if it has one.
const layout::Page* page_of(const sim::DisplayDouble& display, const layout::Compiled* compiled) {
    const auto screen = static_cast<std::size_t>(display.screen().current());
    return compiled != nullptr && screen < compiled->layout.screens.size() ? &compiled->layout.screens[screen]
                                                                           : nullptr;
}

Json describe_object(const std::string& type, display::ObjectId id, const std::string& name, Rect box, bool touchable) {
    return Json::object({{"type", type},
                         {"id", number_of(id)},
                         {"name", name},
                         {"box", Json::Array{box.x, box.y, box.width, box.height}},
                         {"touchable", touchable}});
}

} // namespace

Json describe_objects(const sim::DisplayDouble& display, const layout::Compiled* compiled) {
    Json list = Json::array();
    const layout::Page* page = page_of(display, compiled);
    if (page == nullptr) {
        for (const display::Object& object : display.screen().objects())
            list.push(describe_object(name_of(object.type), object.id, "", object.box, is_touchable(object.type)));
        return list;
    }
    const auto screen = static_cast<std::size_t>(display.screen().current());
    for (std::size_t i = 0; i < page->items.size(); ++i) {
        const layout::Item& item = page->items[i];
        const bool only_drawn = compiled->layout.is_only_drawn(item, screen, *compiled->firmware);
        list.push(describe_object(name_of(item.type), item.id, item.name.empty() ? join(item.rows, ", ") : item.name,
                                  compiled->extents.at(screen).at(i).box,
                                  is_touchable(sent_as(item.type)) && !only_drawn));
    }
    return list;
}

Json describe_labels(const sim::DisplayDouble& display, const layout::Compiled* compiled) {
    std::vector<std::pair<std::string, layout::LiveTarget>> targets;
    if (const layout::Page* page = page_of(display, compiled)) {
        targets = live_targets(*page);
    } else {
        for (const display::Object& object : display.screen().objects())
            if (object.type == display::ObjectType::interactivelabel)
                targets.emplace_back(std::to_string(number_of(object.id)), layout::LiveTarget{object.id});
    }
    Json list = Json::array();
    const auto& texts = display.screen().texts();
    for (const auto& [name, target] : targets) {
        const std::string characters = texts.contains(target.id) ? join(texts.at(target.id), "\n") : "";
        list.push(Json::object({{"target", name}, {"text", readable_text(target, as_bytes(characters))}}));
    }
    return list;
}

Json describe_variables(const Json& state) {
    Json list = Json::array();
    const auto add = [&](const JsonMember& variable) {
        const auto* text = variable.value.as<std::string>();
        list.push(Json::object({{"name", variable.key}, {"value", text != nullptr ? *text : to_text(variable.value)}}));
    };
    for (const JsonMember& member : *state.as<Json::Object>()) {
        if (member.key == "values" || member.key == "texts")
            std::for_each(member.value.as<Json::Object>()->begin(), member.value.as<Json::Object>()->end(), add);
        else if (member.key != "protocol" && member.key != "buffers")
            add(member);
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
