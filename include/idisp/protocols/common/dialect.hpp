#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/protocols/common/framed_session.hpp"
#include "idisp/protocols/common/request.hpp"
#include "idisp/protocols/common/sim/device.hpp"

#include <algorithm>

namespace idisp::protocols {

using panel::Location;
using panel::PlaceKind;

/// What the user can say about such a display. Each dialect takes what applies to it.
struct DialectSettings {
    ByteOrder byte_order = ByteOrder::little;
    std::optional<Charset> code_page = {}; ///< No value for the display's usual one.
    bool acknowledges = true;              ///< Only for a simulated one.
    bool has_crc = false;

    /// For a display that has no texts in UTF-16. Throws if that is the code page.
    [[nodiscard]] Charset narrow_code_page(const char* usual) const {
        if (code_page && code_page->is_wide())
            throw bad_input("this display has no texts in UTF-16", "give a code page such as 1251, GBK or utf-8");
        return code_page.value_or(Charset(usual));
    }
};

/// What a name says of its place, beside where it is.
struct PlaceDetails {
    const Words* pages = nullptr; ///< Null for a place that has no name.
    std::optional<int> id = {};
    std::optional<int> chars = {};
    std::optional<int> bits = {};
    std::size_t points = 1;
};

/// A frame that asks the display for something, and how its reply is read.
struct Question {
    Bytes frame;
    std::function<panel::Event(ByteView reply)> answer_in;
};

/// The sizes of a generated driver's buffers, in bytes.
struct DriverBuffers {
    int ring = 0; ///< A power of two.
    int frame = 0;
    int message = 0;
};

/// All that idisp knows of one kind of display whose screens are made with its maker's tool. Beside it, in `driver.c`,
/// are the same frames for a generated driver.
class Dialect {
public:
    struct Traits {
        std::string_view starter_keys = R"("baud": 115200,)"; ///< For a new file of names, in front of "targets".
        std::string_view starter_targets;                     ///< The members of "targets" for a new file of names.
        std::vector<Words> emitted_events; ///< For `sim emit`: each event's name, and then what its words are.
        Words own_keys = {};               ///< Those of `keys_of_some_displays` that it takes.
        bool keys_send_values = false;     ///< It has no events for keys.
        bool events_lack_page = false;     ///< And it cannot be asked for its page either.
        bool graphs_scroll = false;        ///< They show only the points that they have been given, which have no sign.
        std::vector<int> baud_rates = {115200, 9600, 57600, 38400, 19200, 4800, 2400, 1200}; ///< The likeliest first.
        int highest_page = 0;
        int longest_text = 0;
        std::optional<Charset> code_page = {}; ///< No value if it takes all of Unicode.

        [[nodiscard]] bool takes(std::string_view key) const { return std::ranges::count(own_keys, key) > 0; }
    };

    virtual ~Dialect() = default;

    [[nodiscard]] virtual Traits traits() const = 0;
    /// Throws if the display can have no such place.
    [[nodiscard]] Location locate(PlaceKind kind, const std::string& place, const PlaceDetails& details = {}) const {
        return find_place(kind, place, details);
    }
    /// The spelling of the place that an event comes from, given the page that is shown.
    [[nodiscard]] virtual std::optional<std::string> origin_of(const panel::Event& event, int /*page*/) const {
        const bool has_place = !event.place.empty() || event.address || (event.page && event.id);
        return has_place ? std::optional(name_of(event)) : std::nullopt;
    }

    /// The frames for a request, without those that only confirm it. Throws if it cannot be sent.
    [[nodiscard]] virtual std::vector<Bytes> encode(const Request& request) const = 0;
    /// Throws if the display cannot be asked that.
    [[nodiscard]] virtual Question question_for(const Query& query) const = 0;
    /// A question that changes nothing, and that the display answers in any state. The answer is its version, if any.
    [[nodiscard]] virtual Question greeting() const { return question_for({Query::Subject::version}); }
    [[nodiscard]] virtual std::unique_ptr<FramedSession> start_session(panel::SessionSettings settings) const = 0;

    [[nodiscard]] virtual DriverBuffers driver_buffers(int longest_text, int /*longest_wire_name*/) const {
        return {.ring = 128, .frame = 140, .message = 2 * longest_text + 32};
    }

    [[nodiscard]] virtual std::unique_ptr<sim::Device> simulate(sim::LineSettings line, Time start) const = 0;
    /// The words of `sim emit` with which the user presses this key, or enters this content.
    [[nodiscard]] virtual Words words_to_emit(const Location& place, const std::string& content) const = 0;

private:
    [[nodiscard]] virtual Location find_place(PlaceKind kind, const std::string& place,
                                              const PlaceDetails& details) const = 0;
};

} // namespace idisp::protocols
