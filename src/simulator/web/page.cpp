#include "idisp/simulator/web/page.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/simulator/named_view.hpp"
#include "idisp/simulator/web/editor.hpp"
#include "idisp/simulator/web/view.hpp"

namespace idisp::web {
namespace {

constexpr std::size_t most_events = 100;
/// A busy device is not looked at more often than this.
constexpr Duration look_interval = 15ms;

std::string media_type_of(std::string_view file_name) {
    const std::string_view suffix = file_name.substr(file_name.rfind('.') + 1);
    if (suffix == "js")
        return "text/javascript";
    if (suffix == "svg")
        return "image/svg+xml";
    return format_text("text/{}", suffix);
}

std::optional<Response> asset_at(std::string_view path) {
    if (path.empty())
        return std::nullopt;
    for (const Asset& asset : assets()) {
        const std::string_view served_as = asset.name == "index.html" ? "" : asset.name;
        if (path.substr(1) == served_as)
            return Response{200, media_type_of(asset.name), std::string(asset.content)};
    }
    return std::nullopt;
}

std::string word_in(const Fields& body, std::string_view key) {
    return body.parsed(key, as_it_is).value_or("");
}

/// An Error about a file only says how many errors the file has, so list those errors in its place.
std::string refusal_text(const Error& error) {
    const auto with_hint = [](const std::string& cause, const std::string& hint) {
        return hint.empty() ? cause : cause + "; " + hint;
    };
    Words lines;
    for (const Diagnostic& problem : error.diagnostics())
        if (problem.severity == Severity::error)
            lines.push_back(with_hint(problem.message, problem.hint));
    return lines.empty() ? with_hint(error.what(), error.hint()) : join(lines, "\n");
}

} // namespace

Page::Page(sim::Device& device, const protocols::ProtocolInfo& protocol, protocols::Settings settings,
           std::uint16_t port, Editor* editor)
    : device_(device), display_(dynamic_cast<sim::DisplayDouble*>(&device)), protocol_(protocol),
      settings_(std::move(settings)), editor_(editor),
      server_(port, [this](const Request& request) { return answer(request); }) {
    start_panel();
    look_at_device();
}

std::string Page::address() const {
    return server_.address() + (editor_ != nullptr ? "#" + editor_->secret() : "");
}

void Page::start_panel() {
    if (!protocol_.has_panel())
        return;
    targets_ = make_targets(protocol_, settings_);
    session_ = start_session(protocol_, settings_, {.is_instant = device_.pace() != sim::Pace::real}, os::now());
    session_->learn(targets_->project());
    session_->set_lent(protocol_.has_names()); // it only listens to what other programs are told
    panel_.emplace(targets_);
    panel_->set_rules({.keeps_order = session_->interval() == 0s});
}

void Page::hear(sim::Channel channel, ByteView bytes) {
    const sim::Channel event_channel = device_.has_ext_port() ? sim::Channel::ext : sim::Channel::pc;
    if (!session_ || channel != event_channel)
        return;
    session_->receive(bytes, os::now());
    if (session_->is_busy())
        session_->flush();
    for (const panel::News& news : session_->take_news())
        if (const auto* heard = std::get_if<panel::Event>(&news))
            list_event(display_ != nullptr ? *heard : with_entry(*heard));
}

/// Some displays report only the release of a component, whose value a program then asks for.
panel::Event Page::with_entry(const panel::Event& heard) const {
    const Json state = device_.state();
    for (const auto& [spelt, name] : settings_.names.places) {
        const protocols::Location& place = name.place;
        const bool is_released = place.id && place.id == heard.id && place.page == heard.page;
        const Json* content = is_released ? simulator::NamedView(protocol_, state).content_at(place) : nullptr;
        if (content != nullptr && place.kind == protocols::PlaceKind::text)
            return {.kind = panel::EventKind::text, .text = content->string(), .place = place.spelling};
        if (content != nullptr)
            return {.kind = panel::EventKind::value, .value = whole_number(*content), .place = place.spelling};
    }
    return heard;
}

/// Only the touches that a live object shows are passed to the panel. If it heard of a screen change, it would send its
/// values again, and so overwrite any newer ones that a command has sent.
void Page::list_event(const panel::Event& heard) {
    if (display_ == nullptr) // a command may have changed the page, which gives no event
        screen_ = static_cast<int>(whole_number(*device_.state().find("page")).value_or(0));
    const std::vector<panel::Touch> touches = targets_->identify(heard, {.number = screen_, .is_sure = true});
    if (heard.kind == panel::EventKind::screen && !touches.empty())
        screen_ = static_cast<int>(heard.value.value_or(0));
    for (const panel::Touch& touch : touches) {
        const bool is_for_the_panel = panel_ && !touch.target.empty() && display_ != nullptr && !has_listener();
        if (touch.is_of_unnamed_bits)
            continue;
        if (const auto event = is_for_the_panel ? panel_->hear(heard, os::now()) : touch.event)
            add_to_list(*event);
    }
}

void Page::add_to_list(const panel::Event& event) {
    const std::string time_of_day = DateTime::local_now().text().substr(std::string_view("YYYY-MM-DDT").size());
    ++event_count_;
    events_.push_back(Json::object({{"number", event_count_}, {"time", time_of_day}, {"event", to_json(event)}}));
    if (events_.size() > most_events)
        events_.pop_front();
}

void Page::show_layout(const std::string& file, layout::Compiled compiled) {
    layout_file_ = file;
    problems_ = compiled.warnings;
    settings_.symbols = std::move(compiled.symbols);
    start_panel();
}

void Page::show_names(const std::string& file, protocols::NamesFile names) {
    layout_file_ = file;
    problems_.clear();
    settings_.names = std::move(names);
    start_panel();
}

void Page::show_problems(const std::string& file, const Error& error) {
    layout_file_ = file;
    problems_ = error.diagnostics();
    if (problems_.empty())
        problems_.push_back({Severity::error, file, 0, 0, error.what(), error.hint(), {}, 0});
}

Time Page::deadline() const {
    const Time text_due = panel_ ? panel_->queue().due(session_->pace(os::now())) : never;
    return std::min({server_.deadline(), look_owed_ ? next_look_ : never, text_due});
}

void Page::step() {
    server_.serve();
    send_text(os::now());
    look_owed_ = os::now() < next_look_;
    if (!look_owed_)
        look_at_device();
}

void Page::send_text(Time now) {
    if (!panel_)
        return;
    const auto message = panel_->take(session_->pace(now), now);
    if (!message)
        return;
    session_->send(*message, now);
    session_->take_news();
    device_.receive(sim::Channel::ext, session_->take_output(), now);
}

void Page::look_at_device() {
    next_look_ = os::now() + look_interval;
    if (device_.has_picture() && device_.frame() != frame_) {
        frame_ = device_.frame();
        ++frame_count_;
    }
    std::string state = to_text(describe());
    if (state == state_)
        return;
    state_ = std::move(state);
    // With the time in it, a page that outlives one simulator cannot mistake the next one's state for its own.
    revision_ = format_text("{}-{}", os::now().time_since_epoch() / 1ms, ++revision_count_);
    server_.ask_again();
    server_.serve();
}

Json Page::describe() const {
    Json state = Json::object({{"protocol", protocol_.name},
                               {"hasEvents", protocol_.has_panel()},
                               {"plugged", device_.plugged()},
                               {"layout", layout_file_},
                               {"frame", frame_count_},
                               {"events", Json::array_of(events_)},
                               {"problems", describe_problems(problems_)}});
    Json& emitted = state.add("emitted", Json::array());
    if (protocol_.has_names())
        for (const Words& event : protocol_.dialect(settings_)->traits().emitted_events)
            emitted.push(Json::array_of(event));
    state.add("variables", display_ == nullptr ? describe_variables(protocol_, device_.state(), settings_.names.places)
                                               : Json::array());
    state.add("objects", display_ != nullptr ? describe_objects(*display_, settings_.symbols) : Json::array());
    state.add("labels", display_ != nullptr ? describe_labels(*display_, settings_.symbols) : Json::array());
    if (display_ != nullptr) {
        state.add("screen", screen_name(*display_, settings_.symbols));
        state.add("firmware", display_->offer_firmware(nullptr)->name);
    }
    if (editor_ != nullptr)
        state.add("editRevision", editor_->revision());
    return state;
}

std::optional<Response> Page::answer(const Request& request) {
    if (request.is_post)
        return answer_post(request);
    if (request.path == "/state" && request.after == revision_)
        return std::nullopt;
    if (request.path == "/state")
        return Response{200, "application/json", format_text(R"({{"revision":"{}","state":{}}})", revision_, state_)};
    if (request.path == "/frame.png" && frame_count_ > 0)
        return Response{200, "image/png", std::string(as_text(encode_screenshot(frame_)))};
    return asset_at(request.path).value_or(Response{404, "text/plain", "there is no such page\n"});
}

Response Page::answer_post(const Request& request) {
    try {
        if (editor_ != nullptr && request.path.starts_with("/edit/"))
            return editor_->answer(request);
        Source source("the request", as_bytes(request.body));
        const Json body = parse_json(source);
        act(request.path, Fields(source, body, "a request"));
        return {204};
    } catch (const Error& error) {
        return {400, "text/plain", refusal_text(error)};
    }
}

void Page::act(const std::string& path, const Fields& body) {
    const Point point{body.integer("x", 0, 65535).value_or(-1), body.integer("y", 0, 65535).value_or(-1)};
    const panel::Line text{word_in(body, "target"), word_in(body, "text")};
    Words event;
    for (const Json& word : body.strings("event"))
        event.push_back(*word.as<std::string>());
    body.source().throw_if_failed();
    if (path == "/touch") {
        device_.touch(point, os::now());
    } else if (path == "/text" && display_ != nullptr && panel_) {
        if (!device_.plugged())
            throw bad_input("the display is unplugged", "plug it in first");
        panel_->set(text, os::now());
    } else if (path == "/enter" && settings_.names.places.contains(text.target)) {
        enter(text);
    } else if (path == "/emit" && !event.empty()) {
        device_.emit(event, os::now());
    } else if (path == "/reset") {
        device_.reset(os::now());
    } else if (path == "/plug" || path == "/unplug") {
        device_.set_plugged(path == "/plug");
    } else {
        throw bad_input("this display has no such action");
    }
    next_look_ = os::now() + 1ms; // by then the caller has passed on what the device sent
}

/// Presses a key or enters a value, as the user would on the display.
void Page::enter(const panel::Line& entry) {
    const protocols::Name& name = settings_.names.places.at(entry.target);
    const bool is_key = name.place.kind == protocols::PlaceKind::key;
    const Json state = device_.state();
    const simulator::NamedView view(protocol_, state);
    const Words event = view.touch(name, entry.target, is_key ? std::nullopt : std::optional(entry.text));
    device_.emit(event, os::now());
}

} // namespace idisp::web
