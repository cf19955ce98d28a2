#include "idisp/protocols/topway/client.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::topway {
namespace {

ByteView without_nul(ByteView text) {
    return text.first(text.size() - 1);
}

std::uint32_t key_number(int page, int key) {
    return static_cast<std::uint32_t>(page << 8 | key);
}

std::uint32_t number_of_place(const protocols::NamedPlace& named) {
    if (named.kind == protocols::PlaceKind::text)
        return static_cast<std::uint32_t>(Variable::text(named.place).address);
    if (named.kind == protocols::PlaceKind::value)
        return static_cast<std::uint32_t>(Variable::number(named.place).address);
    const Words parts = split(named.place, ':');
    if (parts.size() != 2)
        throw bad_input(format_text("{} is not a key", quote(named.place)), "write PAGE:KEY, such as 3:1");
    return key_number(parse_int(parts[0], 0, 999, "the page"), parse_int(parts[1], 0, 255, "the key"));
}

std::optional<std::uint32_t> source_of_event(const panel::Event& event, int /*page*/) {
    if (event.page && event.id)
        return key_number(*event.page, *event.id);
    return event.address;
}

class TopwayFamily final : public panel::Commands {
public:
    explicit TopwayFamily(Charset charset) : charset_(std::move(charset)) {}

    [[nodiscard]] std::vector<Bytes> encode(const panel::Request& request) const override {
        return {topway::encode(request, charset_)};
    }

    [[nodiscard]] std::unique_ptr<panel::BlockingSession> connect(panel::Link link,
                                                                  panel::EventSink sink) const override {
        return std::make_unique<Client>(link, charset_, std::move(sink));
    }

private:
    Charset charset_;
};

} // namespace

void Client::on_frame(ByteView frame) {
    if (auto event = decode_event(frame, charset_))
        sink_(std::move(*event));
    else if (frame.size() == 2)
        refused_ = refused_ || (awaited_ && frame[0] == '!');
    else if (static_cast<Code>(frame[1]) == awaited_)
        replies_.push_back(to_bytes(parameters_of(frame)));
}

Bytes Client::ask(ByteView question) {
    awaited_ = static_cast<Code>(question[1]);
    replies_.clear();
    refused_ = false;
    const int sent = exchange(question, attempts, [&] { return refused_ || !replies_.empty(); });
    // Replies do not name their address, so one that is still to come would pass for the next question's.
    await(link().timeout / attempts, [&] { return count_of(replies_) >= sent; });
    awaited_.reset();
    if (refused_)
        throw Error(Status::refused, "the display answered with its error mark, !>",
                    "check that its project has that page or variable");
    return replies_.front();
}

void Client::perform(const panel::Request& request) {
    constexpr Duration settling = 100ms; // a page takes a while to load
    const Bytes written = encode(request, charset_);
    link().port.write(written);
    std::string found = read_back(request, written);
    for (int again = 0; again < 2 * attempts && !found.empty() && std::holds_alternative<panel::ShowPage>(request);
         ++again) {
        await(settling, [] { return false; });
        found = read_back(request, written);
    }
    if (!found.empty())
        throw Error(Status::refused, "the read-back differs: the display has " + found,
                    "check the display's wiring, and that its project has that page or variable");
}

std::string Client::read_back(const panel::Request& request, ByteView written) {
    if (const auto* wanted = std::get_if<panel::SetText>(&request)) {
        const Bytes found = ask(read_frame(Variable::text(wanted->target)));
        return found == to_bytes(parameters_of(written).subspan(4)) ? "" : quote(charset_.decode(without_nul(found)));
    }
    if (const auto* wanted = std::get_if<panel::SetValue>(&request)) {
        const std::int64_t found = value(Variable::number(wanted->target));
        return found == wanted->value ? "" : std::to_string(found);
    }
    if (const auto* wanted = std::get_if<panel::ShowPage>(&request)) {
        const int found = page();
        return found == wanted->page ? "" : format_text("page {}", found);
    }
    if (const auto* wanted = std::get_if<panel::SetClock>(&request)) {
        const DateTime found = clock();
        const bool close =
            found.valid() && std::chrono::abs(found.to_time() - wanted->time.to_time()) <= link().timeout + 2s;
        return close ? "" : found.text();
    }
    ask(frame(Code::handshake)); // the backlight and the buzzer cannot be read, but this shows that somebody listens
    return {};
}

std::string Client::version() {
    return charset_.decode(without_nul(ask(frame(Code::version))));
}

int Client::page() {
    return read_u16(ask(frame(Code::current_page)), 0, ByteOrder::big);
}

DateTime Client::clock() {
    const Bytes time = ask(frame(Code::read_clock));
    return {2000 + time[0], time[1], time[2], time[3], time[4], time[5]};
}

std::int64_t Client::value(const Variable& variable) {
    return read_signed(ask(read_frame(variable)), 0, variable.region.width, ByteOrder::big);
}

std::string Client::text(const Variable& variable) {
    return charset_.decode(without_nul(ask(read_frame(variable))));
}

protocols::PlaceSpelling spelling() {
    return {.number = number_of_place, .source = source_of_event};
}

std::unique_ptr<panel::Family> family(Charset charset, protocols::PlaceNames names) {
    return protocols::with_names(std::make_unique<TopwayFamily>(std::move(charset)), spelling(), std::move(names));
}

} // namespace idisp::topway
