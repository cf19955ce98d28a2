#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/protocols/common/framed_session.hpp"
#include "idisp/protocols/common/request.hpp"
#include "idisp/protocols/common/sim/device.hpp"

namespace idisp::protocols {

/// What the user can say about such a display. Each dialect takes what applies to it.
struct DialectSettings {
    ByteOrder byte_order = ByteOrder::little;
    Charset code_page{"CP437"};
    bool acknowledges = true; ///< Only for a simulated one.
};

/// A variable, a key or a graph in the display's project.
struct Location {
    PlaceKind kind = PlaceKind::value;
    std::string spelling;      ///< As `send` takes it. It is the same however the user has written it.
    std::uint32_t address = 0; ///< What a generated driver knows it by.
    int bits = 32;             ///< Of a value, or of a graph's point.
    std::uint32_t addresses_per_point = 0;
    std::optional<int> page = {}; ///< Only if its events do not tell their page.
};

/// A frame that asks the display for something, and how its reply is read.
struct Question {
    Bytes frame;
    std::function<panel::Event(ByteView reply)> answer_in;
};

/// All that idisp knows of one kind of display whose screens are made with its maker's tool. Beside it, in `driver.c`,
/// are the same frames for a generated driver.
class Dialect {
public:
    struct Traits {
        std::string_view starter_targets;  ///< The members of "targets" for a new file of names.
        std::vector<Words> emitted_events; ///< For `sim emit`: each event's name, and then what its words are.
        bool keys_send_values = false;     ///< It has no events for keys.
        int highest_page = 0;
        int longest_text = 0;
        std::optional<Charset> code_page = {}; ///< No value if it takes all of Unicode.
    };

    virtual ~Dialect() = default;

    [[nodiscard]] virtual Traits traits() const = 0;
    /// Throws if the display can have no such place.
    [[nodiscard]] virtual Location locate(PlaceKind kind, const std::string& place) const = 0;
    /// The spelling of the place that an event comes from, given the page that is shown.
    [[nodiscard]] virtual std::optional<std::string> origin_of(const panel::Event& event, int page) const = 0;

    /// The frames for a request, without those that only confirm it. Throws if it cannot be sent.
    [[nodiscard]] virtual std::vector<Bytes> encode(const Request& request) const = 0;
    /// Throws if the display cannot be asked that.
    [[nodiscard]] virtual Question question_for(const Query& query) const = 0;
    [[nodiscard]] virtual std::unique_ptr<FramedSession> start_session(panel::SessionSettings settings) const = 0;

    [[nodiscard]] virtual std::unique_ptr<sim::Device> simulate(sim::LineSettings line, Time start) const = 0;
    /// The words of `sim emit` with which the user presses this key, or enters this content.
    [[nodiscard]] virtual Words words_to_emit(const Location& place, const std::string& content) const = 0;
};

} // namespace idisp::protocols
