#include "house.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/topway/sim/double.hpp"

namespace idisp::test {
namespace {

const char* const house_layout = R"({"firmware": "2022-05",
    "styles": {"v": {"type": "interactivelabel", "x": 0, "chars": 6}}, "screens": [{"background": "white", "objects": [
    {"style": "v", "name": "door", "y": 0, "source": "door"}, {"style": "v", "name": "motion", "y": 20, "source": "motion"},
    {"style": "v", "name": "temp", "y": 40, "source": "temp", "stale": 30}, {"style": "v", "name": "note", "y": 60},
    {"type": "toggle", "name": "pump", "x": 300, "y": 100}]}]})";

const char* const house_names = R"({"protocol": "topway", "targets": {
    "door": {"value": "0x080000", "source": "door"}, "motion": {"value": "0x080002", "source": "motion"},
    "temp": {"value": "0x080004", "source": "temp", "stale": 30}, "note": {"value": "0x080006"},
    "pump": {"value": "0x080008"}}})";

std::unique_ptr<sim::Device> house_display(std::string_view protocol) {
    if (protocol == "topway")
        return sim::make_topway({.pace = sim::Pace::real, .faults = {}}, Charset("CP437"), true);
    return std::make_unique<sim::DisplayDouble>(real_timing());
}

} // namespace

House::House(std::string_view protocol)
    : SharedDisplay(house_display(protocol), protocol), is_topway_(protocol == "topway"),
      layout_(compile(house_layout)),
      names_(is_topway_ ? run::Names{.text = house_names} : run::names_of(layout_, "/house.json", "")) {
    if (!is_topway_)
        dynamic_cast<sim::DisplayDouble&>(*device).install(layout_.content, *layout_.firmware, {});
}

void House::start_run() {
    run_ = &start({.names = names_, .rank = run::Rank::runs, .listens = true, .usual_refresh = 10s});
    run_->hear = [this](const run::Packet& packet) { hear(packet); };
    Source file("state", as_bytes(state_file_));
    const panel::State saved = panel::read_saved_state(file, moment());
    saving_ = panel::Saving::while_running;
    hear(saved);
    run_->client->give(saved, now());
    run_->client->start_panel({});
    connection_ = static_cast<panel::ConnectionId>(number_of(connection_) + 1);
    pass(500ms);
}

void House::stop_run() {
    Command& ending = *std::exchange(run_, nullptr);
    saving_ = panel::Saving::at_the_end;
    ending.client->ask_for_state();
    ending.client->stop_panel({panel::Withdrawal::also_values_with_stale});
    ending.client->end(run::Ending::when_shown);
    pass(15s);
    REQUIRE(ending.client->has_ended());
    kill(ending);
}

void House::kill_run() {
    kill(*std::exchange(run_, nullptr));
}

void House::start_monitor() {
    start({.names = names_, .listens = true, .usual_refresh = 10s});
}

void House::hear(const run::Packet& packet) {
    if (std::holds_alternative<run::Topics>(packet))
        subscribe();
    if (std::holds_alternative<run::LastingChange>(packet))
        save_at_ = now();
    if (const auto* state = std::get_if<panel::State>(&packet)) {
        state_file_ = to_saved_text(*state, saving_, moment());
        save_at_ = now() + 100s;
    }
}

void House::deliver(panel::Line message) {
    message.kind = panel::Line::Kind::message;
    message.connection = connection_;
    if (is_connected())
        run_->client->give(std::move(message));
}

void House::publish(const std::string& topic, const std::string& payload, bool is_retained) {
    if (is_retained)
        retained_[topic] = payload;
    deliver({.target = topic, .text = payload, .is_retained = is_retained});
}

void House::subscribe() {
    for (const auto& [topic, payload] : retained_)
        deliver({.target = topic, .text = payload, .is_retained = true, .is_replayed = true});
}

void House::set_network(bool is_up) {
    const bool comes_back = is_up && !network_is_up_;
    network_is_up_ = is_up;
    if (!comes_back)
        return;
    connection_ = static_cast<panel::ConnectionId>(number_of(connection_) + 1);
    subscribe();
}

void House::pass(Duration time) {
    for (const Time end = now() + time; now() < end; run_for(500ms)) {
        if (is_connected())
            run_->client->give(panel::SignOfLife{connection_, now()});
        if (is_running() && now() >= save_at_) {
            save_at_ = never;
            run_->client->ask_for_state();
        }
    }
}

std::string House::reads(const std::string& name) {
    if (is_topway_) {
        const Words names{"door", "motion", "temp", "note", "pump"};
        const Json state = device->state();
        const Json* value = state.find("values")->find(format_text("0x08000{}", 2 * choose(name, names, "name")));
        return value == nullptr || to_text(*value) == "-32768" ? "" : to_text(*value);
    }
    auto views = dynamic_cast<sim::DisplayDouble&>(*device).screen().read_labels();
    const layout::LiveSymbol symbol = layout_.symbols.live_symbols(name).front();
    return symbol.shape->reading(symbol.view([&](intelligent::ObjectId id) { return views[id]; }), symbol.row);
}

} // namespace idisp::test
