#include "idisp/protocols/nextion/session.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::nextion {
namespace {

using panel::Failure;

/// Whether it is a component's attribute with its page in front, and neither a setting nor on any page.
bool has_page(const std::string& variable) {
    return split(variable, '.').size() == 3;
}

} // namespace

void Session::send(const panel::Message& message, Time now) {
    page_of_message_ = message.texts.front().screen;
    EntryReader::send(message, now);
}

void Session::perform(ByteView frames, Time now) {
    job_ = {.frames = to_bytes(frames), .page = std::exchange(page_of_message_, std::nullopt)};
    try_job(now);
}

void Session::try_job(Time now) {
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
void Session::fail(const Error& error, Time now, Failure failure) {
    if (job_.tries >= attempts)
        return finish({.error = error, .failure = failure});
    start_afresh();
    try_job(now);
}

void Session::finish(panel::Outcome outcome) {
    job_ = {};
    tell(std::move(outcome));
}

/// Makes a round's silence a failure.
Session::Sequel Session::unless_silent(const Sequel& judge) {
    return [this, judge](const Replies& replies, Time now) {
        if (replies.is_answered)
            judge(replies, now);
        else
            fail(timeout_error(true), now);
    };
}

void Session::identify(Time now) {
    const Sequel judge = [this](const Replies& replies, Time then) {
        start_afresh(); // it may answer twice, and fail the next command
        if (replies.is_answered)
            finish({.reply = replies.values.front()});
        else
            fail(timeout_error(true), then);
    };
    await(greeting(), Code::identity, reply_timeout() / attempts, judge, now);
}

void Session::read(const std::string& question, Time now) {
    const bool is_for_page = question == "sendme";
    const Sequel judge = [this, question, is_for_page](const Replies& replies, Time then) {
        if (is_for_page && replies.page)
            finish({.reply = {low_byte(*replies.page)}});
        else if (!is_for_page && replies.agree())
            finish({.reply = replies.values[0]});
        else if (is_for_page)
            fail(is_asleep() ? sleeping() : timeout_error(true), then);
        else
            fail(out_of_reach(split(question, ' ').back()), then);
    };
    ask(is_for_page ? Bytes() : concatenated({job_.frames, job_.frames}), is_for_page ? 0 : 2, unless_silent(judge),
        now);
}

void Session::turn_to(int wanted, Time now) {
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
void Session::assign(const Assignment& assignment, Time now) {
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

void Session::confirm(const Assignment& assignment, const Bytes& before) {
    const std::string& variable = assignment.variable;
    rescue_entry(variable, before);
    // One that the user can change would give a false alarm while a finger rests on it.
    if (has_page(variable) && (!job_.page || job_.page == page()) && !can_be_entered(variable))
        witnesses_.remember(variable, command("get " + variable), assignment.reply);
    std::string stray_write;
    if (job_.wrong_reply && !job_.shortfall)
        stray_write = format_text("{} read back wrong, so a write to it may have changed another", variable);
    finish({.error = job_.shortfall,
            .stray_write = stray_write,
            .failure = job_.shortfall ? Failure::shortened : Failure::other});
}

/// For a variable that has read back something else than was written.
void Session::mend(const Assignment& assignment, const Replies& replies, Time now) {
    if (is_asleep())
        return finish({.error = sleeping(), .failure = Failure::not_now});
    const Bytes& found = replies.values.back();
    const bool is_as_before = std::exchange(job_.wrong_reply, found) == found;
    const bool is_cut = code_of(found) == Code::text && !content_of(found).empty() &&
                        as_text(content_of(assignment.reply)).starts_with(as_text(content_of(found)));
    if (is_cut && is_as_before && !job_.shortfall)
        return mark_as_cut(assignment.variable, content_of(found), now);
    const std::string cause = format_text("{} does not take {}, and has {}", describe(assignment.variable),
                                          words_for(assignment.reply), words_for(found));
    fail({Status::refused, cause, R"(check its range in the project, and give its name a "placeholder" within that)"},
         now);
}

/// The start of a text, or worse of a number, must not pass for the whole.
void Session::mark_as_cut(const std::string& variable, ByteView kept, Time now) {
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
void Session::miss(const std::string& variable, Time now) {
    if (is_asleep())
        finish({.error = sleeping(), .failure = Failure::not_now});
    else if (job_.page && job_.page != page())
        finish({.error = out_of_reach(variable), .failure = Failure::not_now});
    else if (!job_.page)
        fail(out_of_reach(variable), now, has_page(variable) ? Failure::not_now : Failure::other);
    else
        fail({Status::refused, format_text("the display's project has no {}", describe(variable)),
              R"(check its name in the editor, and the order of "pages")"},
             now, Failure::unknown_place);
}

/// A page can be loaded again without any sign, so a variable is read back too.
void Session::start_probe(bool /*follows_page*/, Time now) {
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

void Session::on_page_loaded(int page, bool is_another) {
    witnesses_.clear();
    if (!is_another)
        drop_entries_on(page);
    if (is_another && job_.wanted_page != page)
        tell(panel::Event{.kind = panel::EventKind::page, .page = page});
    else
        tell(panel::Redraw{page});
}

void Session::on_restart() {
    witnesses_.clear();
    drop_entries_on(std::nullopt);
    tell(panel::Gap());
}

void Session::on_entry(const std::string& variable) {
    witnesses_.forget(variable);
}

void Session::on_waking() {
    tell(panel::Redraw{page()});
}

std::string Session::describe(const std::string& variable) const {
    const std::string name = name_for(variable);
    return name.empty() ? variable : format_text("{} for {}", variable, quote(name));
}

std::string Session::words_for(const Bytes& reply) const {
    const panel::Event found = decode_value(reply, charset());
    return found.text ? quote(*found.text) : std::to_string(found.value.value_or(0));
}

Error Session::out_of_reach(const std::string& variable) const {
    return {Status::refused,
            format_text("the display shows page {}, and has no {} there", page().value_or(0), describe(variable)),
            "check the name; a component of another page must be global, unless `idisp run` keeps its value"};
}

Error Session::sleeping() {
    return {Status::refused, "the display is asleep", "`idisp send state display` wakes it"};
}

} // namespace idisp::nextion
