#include "idisp/protocols/nextion/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/witnesses.hpp"
#include "idisp/protocols/nextion/commands.hpp"
#include "idisp/protocols/nextion/entries.hpp"

namespace idisp::nextion {
namespace {

using panel::Failure;

constexpr Duration time_to_take_points = 300ms;

/// Takes the first command off the frames, and returns it without its terminator.
std::string take_command(ByteView& frames) {
    const std::string text(as_text(frames).substr(0, as_text(frames).find(terminator)));
    frames = frames.subspan(text.size() + terminator.size());
    return text;
}

/// Writes are read back, which works at every level of `bkcmd`, and are tried three times.
class NextionSession final : public EntryReader {
public:
    NextionSession(panel::SessionSettings settings, Charset charset)
        : EntryReader(std::move(settings), std::move(charset)) {}

    void send(const panel::Message& message, Time now) override {
        page_of_message_ = message.texts.front().screen;
        EntryReader::send(message, now);
    }

    void perform(ByteView frames, Time now) override {
        job_ = {.frames = to_bytes(frames), .page = std::exchange(page_of_message_, std::nullopt)};
        try_job(now);
    }

private:
    /// The request or the query that is under way.
    struct Job {
        Bytes frames = {};
        std::optional<int> page = {}; ///< Of its place.
        int tries = 0;
        std::optional<Bytes> wrong_reply = {}; ///< From the last try that read back something else.
        std::optional<Error> shortfall = {};   ///< Why it has become another request.
        std::optional<int> wanted_page = {};
    };

    void try_job(Time now) {
        ++job_.tries;
        ByteView rest = job_.frames;
        const std::string first = take_command(rest);
        if (job_.frames == greeting())
            identify(now);
        else if (first == "sendme" || first.starts_with("get "))
            read(first, now);
        else if (first.starts_with("page "))
            turn_to(parse_int(split(first, ' ').back(), 0, highest_page, "the page"), now);
        else if (first.starts_with("cle "))
            start_graph(now);
        else
            assign(Assignment::in(job_.frames), now);
    }

    /// Tries again, or else ends the job with this error.
    void fail(const Error& error, Time now, Failure failure = Failure::other) {
        if (job_.tries >= attempts)
            return finish({.error = error, .failure = failure});
        start_afresh();
        try_job(now);
    }

    void finish(panel::Outcome outcome) {
        job_ = {};
        tell(std::move(outcome));
    }

    /// Makes a round's silence a failure.
    Sequel unless_silent(const Sequel& judge) {
        return [this, judge](const Replies& replies, Time now) {
            if (replies.is_answered)
                judge(replies, now);
            else
                fail(timeout_error(true), now);
        };
    }

    void identify(Time now) {
        const Sequel judge = [this](const Replies& replies, Time then) {
            start_afresh(); // it may answer twice, and fail the next command
            if (replies.is_answered)
                finish({.reply = replies.values.front()});
            else
                fail(timeout_error(true), then);
        };
        await(greeting(), Code::identity, reply_timeout() / attempts, judge, now);
    }

    void read(const std::string& question, Time now) {
        const bool is_for_page = question == "sendme";
        const Sequel judge = [this, question, is_for_page](const Replies& replies, Time then) {
            if (is_for_page && replies.page)
                finish({.reply = {low_byte(*replies.page)}});
            else if (!is_for_page && replies.values.size() == 2 && replies.values[0] == replies.values[1])
                finish({.reply = replies.values[0]});
            else if (is_for_page)
                fail(is_asleep() ? sleeping() : timeout_error(true), then);
            else
                fail(out_of_reach(split(question, ' ').back()), then);
        };
        ask(is_for_page ? Bytes() : concatenated({job_.frames, job_.frames}), is_for_page ? 0 : 2, unless_silent(judge),
            now);
    }

    void turn_to(int wanted, Time now) {
        job_.wanted_page = wanted;
        const Sequel judge = [this, wanted](const Replies& replies, Time then) {
            if (replies.page != wanted)
                return fail({Status::refused, format_text("the display does not go to page {}", wanted),
                             "check that its project has that page"},
                            then);
            on_page_loaded(wanted, false);
            finish({});
        };
        ask(concatenated({is_asleep() ? command("sleep=0") : Bytes(), job_.frames}), 0, unless_silent(judge), now);
    }

    /// A variable that the user can change is read before the write too. See `rescue_entry`.
    void assign(const Assignment& assignment, Time now) {
        const std::string& variable = assignment.variable;
        if (is_being_touched(variable))
            return finish({}); // the entry will be its value
        const Bytes get = command("get " + variable);
        const std::size_t gets = has_id(variable) ? 2 : 1;
        witnesses_.forget(variable);
        const Sequel judge = [this, assignment, gets](const Replies& replies, Time then) {
            if (replies.values.size() != gets)
                miss(assignment.variable, then);
            else if (replies.values.back() != assignment.reply)
                mend(assignment, replies, then);
            else
                confirm(assignment, replies.values.front());
        };
        const Bytes commands = concatenated({gets == 2 ? get : Bytes(), job_.frames, get});
        if (job_.page == page())
            ask_briefly(commands, gets, unless_silent(judge), now);
        else
            ask(commands, gets, unless_silent(judge), now);
    }

    void confirm(const Assignment& assignment, const Bytes& before) {
        const std::string& variable = assignment.variable;
        rescue_entry(variable, before);
        const bool has_page = split(variable, '.').size() == 3;
        // One that the user can change would give a false alarm while a finger rests on it.
        if (has_page && (!job_.page || job_.page == page()) && !can_be_entered(variable))
            witnesses_.remember(variable, command("get " + variable), assignment.reply);
        std::string stray_write;
        if (job_.wrong_reply && !job_.shortfall)
            stray_write = format_text("{} read back wrong, so a write to it may have changed another", variable);
        finish({.error = job_.shortfall,
                .stray_write = stray_write,
                .failure = job_.shortfall ? Failure::shortened : Failure::other});
    }

    /// For a variable that has read back something else than was written.
    void mend(const Assignment& assignment, const Replies& replies, Time now) {
        if (is_asleep()) {
            job_.wrong_reply.reset();
            return finish({.error = sleeping(), .failure = Failure::not_now});
        }
        const Bytes& found = replies.values.back();
        const bool is_as_before = std::exchange(job_.wrong_reply, found) == found;
        const bool is_cut = code_of(found) == Code::text && !content_of(found).empty() &&
                            as_text(content_of(assignment.reply)).starts_with(as_text(content_of(found)));
        if (is_cut && is_as_before && !job_.shortfall)
            return mark_as_cut(assignment.variable, content_of(found), now);
        const std::string cause = format_text("{} does not take {}, and has {}", describe(assignment.variable),
                                              words_for(assignment.reply), words_for(found));
        fail({Status::refused, cause,
              R"(check its range in the project, and give its name a "placeholder" within that)"},
             now);
    }

    /// The start of a text, or worse of a number, must not pass for the whole.
    void mark_as_cut(const std::string& variable, ByteView kept, Time now) {
        const std::string mark(std::min<std::size_t>(3, kept.size()), '.');
        Bytes start = to_bytes(kept.first(kept.size() - mark.size()));
        const std::string text = replaced(charset().take_decoded(start), "\r", "") + mark;
        job_ = {.frames = encode(protocols::SetText{variable, text}, charset()).front(),
                .page = job_.page,
                .shortfall = Error(Status::refused,
                                   format_text("{} holds only {}", describe(variable), counted(kept.size(), "byte")),
                                   R"(raise its txt_maxl in the project, or give its name that as "chars")")};
        try_job(now);
    }

    /// For a place that has given no reply. On another page it may be local, and so be there only later.
    void miss(const std::string& variable, Time now) {
        if (is_asleep())
            finish({.error = sleeping(), .failure = Failure::not_now});
        else if (job_.page && job_.page != page())
            finish({.error = out_of_reach(variable), .failure = Failure::not_now});
        else if (!job_.page)
            fail(out_of_reach(variable), now, contains(variable, ".") ? Failure::not_now : Failure::other);
        else
            fail({Status::refused, format_text("the display's project has no {}", describe(variable)),
                  R"(check its name in the editor, and the order of "pages")"},
                 now, Failure::unknown_place);
    }

    /// A waveform is known only by its id, which another page may have too. So the page is checked before each step.
    void start_graph(Time now) {
        ByteView rest = job_.frames;
        const std::string clear = take_command(rest);
        const std::string place = format_text("{}:{}", job_.page.value_or(0), replaced(clear.substr(4), ",", ":"));
        const Sequel go_on = [this, clear, place, blocks = to_bytes(rest)](const Replies& replies, Time then) {
            if (replies.page == job_.page && !is_asleep())
                continue_graph(place, command(clear), blocks, then);
            else
                miss(place, then);
        };
        ask({}, 0, unless_silent(go_on), now);
    }

    void continue_graph(const std::string& place, const Bytes& commands, const Bytes& blocks, Time now) {
        const Sequel go_on = [this, place, blocks](const Replies& replies, Time then) {
            if (replies.page != job_.page || replies.error)
                miss(place, then);
            else if (blocks.empty())
                finish({});
            else
                send_block(place, blocks, then);
        };
        ask(commands, 0, unless_silent(go_on), now);
    }

    void send_block(const std::string& place, ByteView blocks, Time now) {
        const std::string announcement = take_command(blocks);
        const auto count = static_cast<std::size_t>(to_integer(split(announcement, ',').back()).value_or(0));
        const Bytes points = to_bytes(blocks.first(count));
        const auto give_up = [this, place, count](Time then) {
            write(Bytes(count, 0)); // in case it still waits for points
            miss(place, then);
        };
        const Sequel after_points = [=, this, rest = to_bytes(blocks.subspan(count))](const Replies& replies,
                                                                                      Time then) {
            if (replies.is_answered)
                continue_graph(place, {}, rest, then);
            else
                give_up(then);
        };
        const Sequel after_announcement = [=, this](const Replies& replies, Time then) {
            if (replies.is_answered)
                await(points, Code::points_taken, time_to_take_points, after_points, then);
            else
                give_up(then);
        };
        await(command(announcement), Code::points_awaited, time_to_take_points, after_announcement, now);
    }

    /// A page can be loaded again without any sign, so a variable is read back too.
    void start_probe(bool /*follows_page*/, Time now) override {
        if (give_up_press(now))
            tell(panel::Redraw{page()});
        const Bytes get = witnesses_.next_question();
        const Sequel judge = [this, has_get = !get.empty()](const Replies& replies, Time /*now*/) {
            if (has_get && replies.values.size() == 1 && witnesses_.has_changed(replies.values[0]))
                tell(panel::Redraw{page()});
            tell(panel::Outcome());
        };
        ask(get, get.empty() ? 0 : 1, judge, now);
    }

    void on_page_loaded(int page, bool is_another) override {
        witnesses_.clear();
        if (!is_another)
            drop_entries_on(page);
        if (is_another && job_.wanted_page != page)
            tell(panel::Event{.kind = panel::EventKind::page, .page = page});
        else
            tell(panel::Redraw{page});
    }

    void on_restart() override {
        witnesses_.clear();
        drop_entries_on(std::nullopt);
        tell(panel::Gap());
    }

    void on_entry(const std::string& variable) override { witnesses_.forget(variable); }
    void on_waking() override { tell(panel::Redraw{page()}); }

    [[nodiscard]] std::string describe(const std::string& variable) const {
        const std::string name = name_for(variable);
        return name.empty() ? variable : format_text("{} for {}", variable, quote(name));
    }

    [[nodiscard]] std::string words_for(const Bytes& reply) const {
        const panel::Event found = decode_value(reply, charset());
        return found.text ? quote(*found.text) : std::to_string(found.value.value_or(0));
    }

    [[nodiscard]] Error out_of_reach(const std::string& variable) const {
        return {Status::refused,
                format_text("the display shows page {}, and has no {} there", page().value_or(0), describe(variable)),
                "check the name; a component of another page must be global, unless `idisp run` keeps its value"};
    }

    static Error sleeping() {
        return {Status::refused, "the display is asleep", "`idisp send state display` wakes it"};
    }

    std::optional<int> page_of_message_;
    Job job_;
    protocols::Witnesses witnesses_;
};

} // namespace

/// The first ends a mode in which the project reads the bytes itself. The last reaches a display that has an address.
Bytes greeting() {
    return concatenated({command("DRAKJHSUYDGBNCJHGJKSHBDN"), command("connect"),
                         command("\xFF\xFF"
                                 "connect")});
}

std::unique_ptr<protocols::FramedSession> start_session(panel::SessionSettings settings, Charset charset) {
    return std::make_unique<NextionSession>(std::move(settings), std::move(charset));
}

} // namespace idisp::nextion
