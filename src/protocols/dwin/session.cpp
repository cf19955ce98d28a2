#include "idisp/protocols/dwin/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/common/read_back_session.hpp"
#include "idisp/protocols/common/witnesses.hpp"

#include <set>

namespace idisp::dwin {
namespace {

using panel::EventKind;
using panel::PlaceKind;

/// The display takes a curve's points once in each of its cycles, which last 20 or 40 ms.
constexpr Duration time_to_take_points = 50ms;

class DwinSession final : public protocols::ReadBackSession {
public:
    DwinSession(panel::SessionSettings settings, Framing framing, Charset charset)
        : ReadBackSession(std::move(settings), [framing](ByteView bytes) { return framing.match(bytes); }),
          framing_(framing), charset_(std::move(charset)) {}

    void learn(const panel::Project& project) override {
        for (const auto& [name, place] : project.places) {
            const auto address = static_cast<Address>(place.address & 0xFFFF);
            if (place.kind == PlaceKind::key) {
                keys_.insert(place.spelling);
                variables_.erase(address); // an earlier file may have had one there
            } else if (place.kind != PlaceKind::graph) {
                variables_[address] = place;
            }
        }
    }

    void set_lent(bool is_lent) override { is_lent_ = is_lent; }

private:
    std::vector<Write> writes_in(ByteView frames) override {
        std::vector<Write> writes;
        while (!frames.empty() && framing_.write_in(frames)) {
            const std::size_t length = 3 + std::size_t{frames[2]};
            writes.push_back(plan_for(frames.first(length)));
            frames = frames.subspan(length);
        }
        return writes;
    }

    /// What cannot be read back is followed by a question for the version, which shows that the display is in step.
    Write plan_for(ByteView frame) {
        const Contents written = framing_.write_in(frame).value_or(Contents());
        Write write{.frame = to_bytes(frame), .read_back = framing_.read(Address::version, 1)};
        if (written.address >= Address::first_variable) {
            write.read_back = framing_.read_variable(written.address, written.data.size());
            read_starts_.insert(written.address + -1);
            write.variable = spelling_of(written.address);
            write.pauses = 1; // an entry may be in the variable before it is reported
        } else if (written.address == Address::set_page) {
            write.read_back = framing_.read(Address::page, 1);
            write.pauses = pauses_for_a_page;
        } else if (written.address == Address::set_brightness) {
            write.read_back = framing_.read(Address::brightness, 1);
        } else if (written.address == Address::add_points) {
            write.asks_first_after = time_to_take_points;
        }
        write.is_repeatable = written.address != Address::buzzer;
        return write;
    }

    std::optional<Error> check(const Write& write, ByteView reply) override {
        const Contents written = framing_.write_in(write.frame).value_or(Contents());
        const bool lacks_ok = sends_oks_ && !std::exchange(has_new_ok_, false);
        if (!write.variable.empty()) {
            const ByteView found = variable_in(reply).first(written.data.size());
            if (as_text(found) != as_text(written.data))
                return read_back_differs("the bytes " + to_hex(found, " "));
            witnesses_.remember(write.variable, write.read_back, to_bytes(variable_in(reply)));
        } else if (written.address == Address::set_page) {
            if (as_text(reply) != as_text(written.data.subspan(2)))
                return read_back_differs(format_text("page {}", read_u16(reply, 0, ByteOrder::big)));
        } else if (written.address == Address::set_brightness) {
            if (reply[1] != written.data[0] && rounds() == 1) // in standby, it stays different
                return read_back_differs(format_text("brightness {}", reply[1]));
        } else if (lacks_ok || has_asked_again()) {
            return Error(Status::refused, "the display does not acknowledge the write", "check the display's wiring");
        }
        return std::nullopt;
    }

    /// A restart is not announced, but shows in silence or in a variable that has gone back.
    Bytes probe_frame(bool /*follows_page*/) override {
        witness_question_ = witnesses_.next_question();
        return concatenated({witness_question_, framing_.read(Address::page, 1)});
    }

    void on_frame(ByteView frame) override {
        const std::optional<Contents> report = framing_.report_in(frame);
        if (!report) {
            sends_oks_ = has_new_ok_ = true;
            return;
        }
        const Bytes read = framing_.read_for(*report);
        if (as_text(question()).ends_with(as_text(read))) {
            if (report->address == Address::page)
                note_page(read_u16(report->data, 0, ByteOrder::big));
            note_reply(to_bytes(report->data));
        } else if (is_probing() && read == witness_question_) {
            if (witnesses_.has_changed(to_bytes(variable_in(report->data))))
                tell(panel::Gap());
        } else if (report->address >= Address::first_variable) {
            hear_touch(*report);
        }
    }

    void hear_touch(const Contents& report) {
        const std::optional<panel::Event> event = event_for(report);
        if (!event)
            return;
        const std::string variable = spelling_of(report.address);
        note_entry(variable);
        if (event->kind == EventKind::value && variables_.contains(report.address)) {
            read_starts_.insert(report.address + -1);
            witnesses_.remember(variable, framing_.read_variable(report.address, report.data.size()),
                                to_bytes(report.data));
        } else {
            witnesses_.forget(variable);
        }
        tell(*event);
    }

    /// Whether a report that fits no name answers a read: a late one of ours, another command's, or one that has lost a
    /// byte, and so has taken the start of the next frame for its count.
    [[nodiscard]] bool is_stray_reply(const Contents& report) const {
        const std::size_t words = report.data.size() / 2;
        return words > 1 && (is_lent_ || read_starts_.contains(report.address) || words == 0x5A);
    }

    /// Null unless a name has a variable of this size there. A text may have its end mark behind its field.
    [[nodiscard]] const panel::Location* variable_for(const Contents& report) const {
        const auto found = variables_.find(report.address);
        if (found == variables_.end())
            return nullptr;
        const panel::Location& place = found->second;
        const std::size_t size = report.data.size();
        const bool fits = place.room ? size <= *place.room + 3 : std::cmp_equal(place.bits, 8 * size);
        return fits ? &place : nullptr;
    }

    /// Without a name, one word or two are a number, and more are a text.
    [[nodiscard]] std::optional<panel::Event> event_for(const Contents& report) const {
        const ByteView data = report.data;
        const panel::Location* variable = variable_for(report);
        if (variable == nullptr && is_stray_reply(report))
            return std::nullopt;
        const bool is_named_text = variable != nullptr && variable->kind == PlaceKind::text;
        panel::Event event{.address = number_of(report.address), .place = spelling_of(report.address)};
        const std::string key = format_text("{}={}", event.place, read_u16(data, 0, ByteOrder::big));
        if (variable == nullptr && data.size() == 2 && keys_.contains(key)) {
            event.kind = EventKind::key;
            event.place = key;
        } else if (is_named_text || data.size() > 4) {
            const std::size_t room = is_named_text ? variable->room.value_or(0) : longest_text;
            event.kind = EventKind::text;
            event.text = decode_text(data.first(std::min(data.size(), room)), charset_);
        } else {
            event.kind = EventKind::value;
            event.place = Number{report.address, data.size()}.spelling();
            event.value = read_signed(data, 0, data.size(), ByteOrder::big);
        }
        return event;
    }

    Framing framing_;
    Charset charset_;
    std::map<Address, panel::Location> variables_;
    std::set<std::string> keys_;
    bool is_lent_ = false;
    std::set<Address> read_starts_;
    protocols::Witnesses witnesses_;
    Bytes witness_question_;
    bool sends_oks_ = false; ///< Some firmware sends none.
    bool has_new_ok_ = false;
};

} // namespace

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Framing framing,
                                                        Charset charset) {
    return std::make_unique<DwinSession>(std::move(settings), framing, std::move(charset));
}

} // namespace idisp::dwin
