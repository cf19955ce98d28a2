#include "idisp/run/sharing/packets.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <bit>

namespace idisp::run {
namespace {

/// Raise this with every change to a packet.
constexpr int revision = 7;

// The members of each type, in the order in which they travel.
// clang-format off
template <typename Empty> requires std::is_empty_v<Empty>
auto members(Empty& /*p*/) { return std::tie(); }
auto members(Greeting& p) { return std::tie(p.version); }
auto members(Data& p) { return std::tie(p.bytes); }
auto members(Deployed& p) { return std::tie(p.names, p.screens, p.at); }
auto members(Handover& p) { return std::tie(p.state, p.at, p.claimed_by, p.is_lost, p.has_pending_values, p.board_needs_check); }
auto members(Join& p) { return std::tie(p.protocol, p.rank, p.listens, p.refresh, p.pc_port, p.is_idle, p.broker); }
auto members(StartPanel& p) { return std::tie(p.has_leftovers); }
auto members(ClockSetForward& p) { return std::tie(p.read_at, p.by); }
auto members(StopPanel& p) { return std::tie(p.withdrawal); }
auto members(Claim& p) { return std::tie(p.rank); }
auto members(Deploying& p) { return std::tie(p.port_key, p.layout); }
auto members(PortState& p) { return std::tie(p.is_open, p.is_instant, p.simulator); }
auto members(Topics& p) { return std::tie(p.sources, p.asks, p.identity); }
auto members(DisplayStatus& p) { return std::tie(p.works); }
auto members(panel::Identity& p) { return std::tie(p.client_id, p.status_topic); }
auto members(panel::Ask& p) { return std::tie(p.topic, p.payload); }
auto members(panel::AwayTopic& p) { return std::tie(p.topic, p.connection); }
auto members(Progress& p) { return std::tie(p.taken, p.all_shown, p.waiting, p.screen); }
auto members(Complaint& p) { return std::tie(p.status, p.cause, p.hint, p.about); }
auto members(Names& p) { return std::tie(p.path, p.text, p.firmware, p.measures); }
auto members(layout::Measures& p) { return std::tie(p.sliders, p.label_chars); }
auto members(layout::SliderTrack& p) { return std::tie(p.left, p.length, p.reach); }
auto members(Point& p) { return std::tie(p.x, p.y); }
auto members(panel::Value& p) { return std::tie(p.target, p.text); }
auto members(panel::Line& p) { return std::tie(p.target, p.text, p.kind, p.is_too_large, p.connection, p.is_retained, p.is_replayed); }
auto members(panel::Screen& p) { return std::tie(p.number, p.is_sure); }
auto members(panel::Kept& p) { return std::tie(p.text, p.since, p.sum, p.count); }
auto members(panel::Form& p) { return std::tie(p.keeps, p.origin, p.layout); }
auto members(panel::Text& p) { return std::tie(p.place.variable, p.place.row, p.bytes, p.needs_all_rows, p.is_sent_once, p.shows_screen, p.screen); }
auto members(panel::Encoded& p) { return std::tie(p.text, p.blank, p.stale); }
auto members(panel::Provenance& p) { return std::tie(p.kind, p.connection, p.message, p.is_withdrawn, p.is_entry); }
auto members(panel::Known& p) { return std::tie(p.value, p.given_at, p.from, p.kept, p.form, p.encoded, p.has_expired, p.is_shown); }
auto members(panel::SignOfLife& p) { return std::tie(p.connection, p.at); }
auto members(panel::HeardTopic& p) { return std::tie(p.topic, p.latest, p.latest_at, p.retained); }
auto members(panel::Hold& p) { return std::tie(p.until, p.is_being_typed, p.earlier); }
auto members(panel::HeldTouch& p) { return std::tie(p.shown, p.hold); }
auto members(panel::State& p) { return std::tie(p.values, p.touches, p.screen, p.connections, p.topics, p.away); }
auto members(panel::Publication& p) { return std::tie(p.topic, p.payload, p.target, p.touched_at, p.is_for_one_phase); }
auto members(panel::Published& p) { return std::tie(p.target, p.has_worked); }
auto members(panel::Event& p) {
    return std::tie(p.kind, p.id, p.name, p.value, p.scaled, p.text, p.page, p.address, p.pressed, p.position,
                    p.screen_name, p.publication, p.secrecy, p.place);
}
// clang-format on

template <typename T>
concept Whole = std::is_integral_v<T> || std::is_enum_v<T>;
template <typename T>
concept Record = requires(T& record) {
    members(record);
};

/// Each text and each number becomes a word.
struct WordWriter {
    Words words;

    void put(const std::string& text) { words.push_back(text); }
    void put(const Bytes& bytes) { words.emplace_back(as_text(bytes)); }
    void put(Whole auto number) { put(std::to_string(static_cast<std::int64_t>(number))); }
    void put(double number) { put(std::bit_cast<std::int64_t>(number)); }
    void put(Duration duration) { put(duration.count()); }
    void put(Time time) { put(time.time_since_epoch()); }

    template <typename T>
    void put(const std::optional<T>& optional) {
        put(optional.has_value());
        if (optional)
            put(*optional);
    }

    template <typename T>
    void put(const std::vector<T>& list) {
        put(list.size());
        for (const T& element : list)
            put(element);
    }

    void put(Record auto record) {
        std::apply([this](const auto&... member) { (this->put(member), ...); }, members(record));
    }
};

/// A word that is missing reads as an empty one, and as 0.
struct WordReader {
    std::span<const std::string> words;

    template <typename T>
    T next() {
        T value{};
        get(value);
        return value;
    }

    void get(std::string& text) {
        if (words.empty())
            return;
        text = words.front();
        words = words.subspan(1);
    }
    void get(Bytes& bytes) { bytes = to_bytes(next<std::string>()); }
    template <Whole T>
    void get(T& number) {
        number = static_cast<T>(to_integer(next<std::string>()).value_or(0));
    }
    void get(double& number) { number = std::bit_cast<double>(next<std::int64_t>()); }
    void get(Duration& duration) { duration = Duration(next<std::int64_t>()); }
    void get(Time& time) { time = Time(next<Duration>()); }

    template <typename T>
    void get(std::optional<T>& optional) {
        if (next<bool>())
            optional = next<T>();
    }

    template <typename T>
    void get(std::vector<T>& list) {
        for (auto left = next<std::int64_t>(); left > 0 && !words.empty(); --left)
            list.push_back(next<T>());
    }

    void get(Record auto& record) {
        std::apply([this](auto&... member) { (this->get(member), ...); }, members(record));
    }
};

/// Reads the type of packet that has this index in `Packet`.
template <std::size_t Candidate = 0>
std::optional<Packet> read_packet(std::size_t index, WordReader& reader) {
    if constexpr (Candidate == std::variant_size_v<Packet>)
        return std::nullopt;
    else if (index == Candidate)
        return reader.next<std::variant_alternative_t<Candidate, Packet>>();
    else
        return read_packet<Candidate + 1>(index, reader);
}

} // namespace

std::string own_version() {
    return format_text("{}/{}", IDISP_VERSION, revision);
}

Words to_words(const Packet& packet) {
    WordWriter writer;
    writer.put(packet.index());
    std::visit([&](const auto& content) { writer.put(content); }, packet);
    return std::move(writer.words);
}

std::optional<Packet> to_packet(const Words& words) {
    WordReader reader{words};
    const auto index = reader.next<std::size_t>();
    return read_packet(index, reader);
}

} // namespace idisp::run
