#include "idisp/protocols/intelligent/live/live_objects.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/protocols/intelligent/stream.hpp"

namespace idisp::intelligent {
namespace {

panel::SetText remembered(const layout::Targets& targets, const panel::SetText& text, panel::Memory& memory, Time now,
                          const panel::TextWarning& warn) {
    const layout::LiveTarget target = targets.live_targets(text.target).front();
    if (!targets.has_layout())
        return text;
    return {text.target, target.shape->remember(text, memory[target.name], now, warn)};
}

} // namespace

std::vector<panel::SetText> interpret_line(const layout::Targets& targets, const panel::SetText& line,
                                           panel::Memory& memory, Time now, const panel::TextWarning& warn) {
    const auto fed = targets.fed_by(line.target);
    if (fed.empty())
        return {remembered(targets, line, memory, now, warn)};
    std::vector<panel::SetText> texts;
    for (const auto& [name, field] : fed) {
        try {
            const bool is_whole_text = field.empty() || panel::means_no_value(line.text);
            const panel::SetText text{name, is_whole_text ? line.text : panel::field_of(line.text, field)};
            for (const layout::LiveTarget& target : targets.live_targets(name))
                static_cast<void>(encode_text(target.id_for(text.text), target.characters_for(name, text.text, warn)));
            texts.push_back(remembered(targets, text, memory, now, warn));
        } catch (const Error& error) {
            warn("source of " + name,
                 format_text("{} gets no value from {}: {}", quote(name), quote(line.target), error.what()));
        }
    }
    return texts;
}

panel::Reaction react_to_touch(const layout::Targets& targets, const panel::Event& event, panel::Memory& memory) {
    if (event.kind != panel::EventKind::button || !event.id)
        return {.event = event};
    const auto buttons = targets.find(static_cast<ObjectId>(*event.id), ObjectType::button);
    if (buttons.empty() || buttons.front()->key.empty())
        return {.event = event};
    const layout::Target& button = *buttons.front();
    const layout::Target& owner = targets.screens().at(button.screen).objects.at(button.owner);
    panel::Kept& kept = memory[owner.name_or_id()];
    kept.follows_touches = true;
    const layout::Press press = owner.shape->press(button.key, kept);

    panel::Reaction reaction{.text = panel::SetText{owner.name_or_id(), press.shown}};
    if (!press.reported)
        return reaction;
    const std::string& value = *press.reported;
    panel::Event reported{
        .kind = panel::EventKind::keypad, .id = number_of(owner.id), .name = owner.name, .text = value};
    if (const auto number = to_decimal(value)) {
        reported.scaled = number;
    } else {
        reported.kind = panel::EventKind::toggle;
        reported.value = value == "on" ? 1 : 0;
    }
    reaction.event = reported;
    return reaction;
}

} // namespace idisp::intelligent
