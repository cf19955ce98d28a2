#include "idisp/protocols/topway/client.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::topway {
namespace {

/// A page takes a while to load. While the display reports another page, we ask again after this pause.
constexpr Duration time_to_load = 100ms;
constexpr int most_pauses_for_a_page = 6;

std::string text_in(ByteView reply, const Charset& charset) {
    return charset.decode(reply.first(reply.size() - 1)); // without its NUL
}

int page_in(ByteView reply) {
    return read_u16(reply, 0, ByteOrder::big);
}

DateTime time_in(ByteView reply) {
    return {2000 + reply[0], reply[1], reply[2], reply[3], reply[4], reply[5]};
}

std::int64_t value_in(ByteView reply, const Variable& variable) {
    return read_signed(reply, 0, variable.region.width, ByteOrder::big);
}

Error error_mark() {
    return {Status::refused, "the display answered with its error mark, !>",
            "check that its project has that page or variable"};
}

std::optional<Variable> variable_in(const protocols::Request& request) {
    if (const auto* text = std::get_if<protocols::SetText>(&request))
        return Variable::text(text->target);
    if (const auto* value = std::get_if<protocols::SetValue>(&request))
        return Variable::number(value->target);
    return std::nullopt;
}

/// The question that confirms a request. Graphs, the backlight and the buzzer cannot be read back, so they get a
/// handshake, which at least shows that the display listens.
Bytes read_back_for(const protocols::Request& request) {
    if (const std::optional<Variable> variable = variable_in(request))
        return read_frame(*variable);
    if (std::holds_alternative<protocols::ShowPage>(request))
        return frame(Code::current_page);
    if (std::holds_alternative<protocols::SetClock>(request))
        return frame(Code::read_clock);
    return frame(Code::handshake);
}

/// Whether it is safe to send twice, but cannot be read back.
bool is_write_only(const protocols::Request& request) {
    return std::holds_alternative<protocols::SetGraph>(request) ||
           std::holds_alternative<protocols::SetBrightness>(request);
}

/// A write is confirmed by reading back, since a project can turn acknowledgements off, and is sent again if it did not
/// arrive. A write-only request is sent between two handshakes, and the acknowledgements between their replies are
/// counted. If there are none at all, it is sent twice, so that one lost byte does no harm. A buzz is sent only once.
class Client final : public protocols::FramedSession {
public:
    Client(panel::SessionSettings settings, Charset charset)
        : FramedSession(std::move(settings), match), charset_(std::move(charset)) {}

    void perform(const protocols::Request& request, Time now) override {
        write_ = Write{.request = request};
        if (is_write_only(request))
            ask(frame(Code::handshake), attempts, now);
        else
            send_write(*write_, now);
    }

    void read(const Bytes& question, Time now) {
        write_.reset();
        ask(question, attempts, now);
    }

    [[nodiscard]] const Bytes& last_reply() const { return last_reply_; }

private:
    struct Write {
        protocols::Request request;
        int times_sent = 0;
        int pauses_left = 0;
        bool is_typed_over = false; ///< The user has entered a value in its variable meanwhile.
        std::string stray_write = {};
    };

    void send_write(Write& write, Time now) {
        ++write.times_sent;
        write.pauses_left = std::holds_alternative<protocols::ShowPage>(write.request) ? most_pauses_for_a_page : 0;
        write_ahead(encode(write.request, charset_));
        ask(read_back_for(write.request), attempts, now);
    }

    [[nodiscard]] Bytes probe_frame() const override { return frame(Code::handshake); }

    void on_frame(ByteView frame) override {
        if (auto event = decode_event(frame, charset_)) {
            const std::optional<Variable> written = write_ ? variable_in(write_->request) : std::nullopt;
            if (write_ && written && event->address == static_cast<std::uint32_t>(written->address))
                write_->is_typed_over = true;
            return tell(std::move(*event));
        }
        if (as_text(frame) == ":>") {
            ++acknowledgements_;
        } else if (as_text(frame) == "!>") {
            if (!question().empty())
                note_refusal();
        } else if (!question().empty() && frame[1] == question()[1]) {
            acknowledgements_before_reply_ = std::exchange(acknowledgements_, 0);
            note_reply(to_bytes(parameters_of(frame)));
        }
    }

    void on_answer(const std::optional<Bytes>& reply, Time now) override {
        last_reply_ = reply.value_or(Bytes());
        if (!write_) // it was only a read
            return tell(panel::Outcome{reply ? std::nullopt : std::optional(error_mark())});
        Write& write = *write_;
        if (write.times_sent == 0) // this answers the handshake in front of a write-only request
            return send_write(write, now);
        const std::optional<Error> doubt = reply ? doubt_about(write, *reply) : error_mark();
        if (!doubt || write.is_typed_over)
            return tell(panel::Outcome{.stray_write = write.stray_write});
        // A frame has no checksum, so a damaged address is as likely as a damaged value.
        if (const std::optional<Variable> variable = variable_in(write.request); variable && reply)
            write.stray_write =
                format_text("0x{:06X} read back wrong, so a write to it may have changed another variable",
                            static_cast<std::uint32_t>(variable->address));
        if (reply && write.pauses_left > 0) {
            --write.pauses_left;
            return ask(frame(Code::current_page), attempts, now + time_to_load);
        }
        if (write.times_sent < attempts && !std::holds_alternative<protocols::Buzz>(write.request))
            return send_write(write, now);
        tell(panel::Outcome{doubt, write.stray_write});
    }

    void on_silence(const Error& error, Time /*now*/) override { tell(panel::Outcome{error}); }

    /// Why the write may not have arrived. No value if it counts as done.
    [[nodiscard]] std::optional<Error> doubt_about(const Write& write, ByteView reply) const {
        if (is_write_only(write.request)) {
            // Between the two replies, one acknowledgement belongs to a handshake, whether the display acknowledges
            // before it replies or after. So it takes a second one to confirm the write.
            const bool is_acknowledged = acknowledgements_before_reply_ >= 2;
            const bool acknowledgements_are_off = acknowledgements_before_reply_ == 0;
            if (is_acknowledged || (acknowledgements_are_off && write.times_sent >= 2))
                return std::nullopt;
            return Error(Status::refused, "the display answers, but does not acknowledge the write",
                         "check the display's wiring");
        }
        const std::string found = difference(write.request, reply);
        if (found.empty())
            return std::nullopt;
        return Error(Status::refused, "the read-back differs: the display has " + found,
                     "check the display's wiring, and that its project has that page or variable");
    }

    /// What the display has in place of what was requested. Empty if the two agree.
    [[nodiscard]] std::string difference(const protocols::Request& request, ByteView reply) const {
        if (std::holds_alternative<protocols::SetText>(request)) {
            const Bytes written = encode(request, charset_);
            const ByteView written_text = parameters_of(written).subspan(address_size);
            const bool is_same = to_bytes(reply) == to_bytes(written_text);
            return is_same ? "" : quote(text_in(reply, charset_));
        }
        if (const auto* wanted = std::get_if<protocols::SetValue>(&request)) {
            const std::int64_t found = value_in(reply, Variable::number(wanted->target));
            return found == wanted->value ? "" : std::to_string(found);
        }
        if (const auto* wanted = std::get_if<protocols::ShowPage>(&request))
            return page_in(reply) == wanted->page ? "" : format_text("page {}", page_in(reply));
        if (const auto* wanted = std::get_if<protocols::SetClock>(&request)) {
            const DateTime found = time_in(reply);
            const bool is_close =
                found.valid() && std::chrono::abs(found.to_time() - wanted->time.to_time()) <= reply_timeout() + 2s;
            return is_close ? "" : found.text();
        }
        return {};
    }

    Charset charset_;
    std::optional<Write> write_;       ///< No value while something is only read.
    std::size_t acknowledgements_ = 0; ///< Since the last reply.
    std::size_t acknowledgements_before_reply_ = 0;
    Bytes last_reply_;
};

std::uint32_t key_number(int page, int key) {
    return static_cast<std::uint32_t>(page << 8 | key);
}

class TopwayDialect final : public protocols::Dialect {
public:
    explicit TopwayDialect(Charset charset) : charset_(std::move(charset)) {}

    [[nodiscard]] std::vector<Bytes> encode(const protocols::Request& request) const override {
        return {topway::encode(request, charset_)};
    }

    [[nodiscard]] std::unique_ptr<protocols::FramedSession>
    start_session(panel::SessionSettings settings) const override {
        return std::make_unique<Client>(std::move(settings), charset_);
    }

    [[nodiscard]] std::uint32_t number_for(const protocols::NamedPlace& named) const override {
        if (named.kind == protocols::PlaceKind::text)
            return static_cast<std::uint32_t>(Variable::text(named.place).address);
        if (named.kind == protocols::PlaceKind::value)
            return static_cast<std::uint32_t>(Variable::number(named.place).address);
        if (named.kind == protocols::PlaceKind::graph)
            return static_cast<std::uint32_t>(graph_address(named.place, 1));
        const Words parts = split(named.place, ':');
        if (parts.size() != 2)
            throw bad_input(format_text("{} is not a key", quote(named.place)), "write PAGE:KEY, such as 3:1");
        return key_number(parse_int(parts[0], 0, highest_page, "the page"), parse_int(parts[1], 0, 255, "the key"));
    }

    [[nodiscard]] int bits_of(const std::string& place) const override {
        return static_cast<int>(8 * Variable::number(place).region.width);
    }

    [[nodiscard]] std::string_view starter_targets() const override {
        return R"(    "temp":   { "value": "0x080000", "decimals": 1 },
    "mode":   { "value": "0x080002", "states": { "off": 0, "on": 1 } },
    "status": { "text": "0x80", "placeholder": "--" },
    "trend":  { "graph": "0x060000", "points": 100 },
    "start":  { "key": "0:1" })";
    }

    [[nodiscard]] std::optional<std::uint32_t> origin_of(const panel::Event& event, int /*page*/) const override {
        if (event.page && event.id)
            return key_number(*event.page, *event.id);
        return event.address;
    }

private:
    Charset charset_;
};

} // namespace

std::shared_ptr<const protocols::Dialect> dialect(Charset charset) {
    return std::make_shared<TopwayDialect>(std::move(charset));
}

Bytes Reader::ask(const Bytes& question) {
    Client client({.port = port_.name(), .reply_timeout = timeout_}, charset_);
    client.read(question, clock_.now());
    await_outcome(client, port_, clock_);
    return client.last_reply();
}

std::string Reader::version() {
    return text_in(ask(frame(Code::version)), charset_);
}

int Reader::page() {
    return page_in(ask(frame(Code::current_page)));
}

DateTime Reader::clock() {
    return time_in(ask(frame(Code::read_clock)));
}

std::int64_t Reader::value(const Variable& variable) {
    return value_in(ask(read_frame(variable)), variable);
}

std::string Reader::text(const Variable& variable) {
    return text_in(ask(read_frame(variable)), charset_);
}

} // namespace idisp::topway
