#include "cli/context.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/os/outbox.hpp"

#include <mutex>

namespace idisp::cli {

struct Context::Terminal {
    struct Job {
        std::string activity;
        double fraction = 0;
        Duration left{};
    };

    std::mutex mutex;
    bool interactive = os::is_terminal(os::Handle::errors) && os::variable("TERM").value_or("") != "dumb";
    bool color = interactive && !os::variable("NO_COLOR");
    bool printed = false;
    std::map<std::size_t, Job> jobs;
    std::string line;
    std::optional<os::Outbox> output; ///< These two have no value while their readers are waited for.
    std::optional<os::Outbox> errors;
    bool has_dropped_output = false;

    void write_errors(std::string_view text) {
        if (!errors) {
            os::write_all(os::Handle::errors, as_bytes(text));
            return;
        }
        errors->add(text);
        errors->write_some();
    }

    /// With spaces, which need no escape code.
    void replace_line(std::string text) {
        if (text != line)
            write_errors(format_text("\r{:{}}\r{}", "", std::max<std::size_t>(1, line.size()), text));
        line = std::move(text);
    }
};

Context::Context() : terminal_(std::make_unique<Terminal>()) {}

Context::~Context() {
    terminal_->replace_line("");
    std::optional<os::Outbox>& errors = terminal_->errors;
    const Time deadline = os::now() + 1s;
    while (errors && !errors->is_empty() && os::wait_for(os::Handle::errors, os::Interest::writable, deadline))
        errors->write_some();
}

void Context::print(std::string_view text) {
    std::unique_lock lock(terminal_->mutex);
    terminal_->replace_line("");
    terminal_->printed = true;
    if (!terminal_->output)
        return os::print(as_bytes(text));
    const bool is_first_drop = !terminal_->output->add(text) && !std::exchange(terminal_->has_dropped_output, true);
    lock.unlock();
    write_some();
    if (is_first_drop)
        warn("nothing reads standard output, so events are dropped");
}

void Context::never_wait_for(os::Handle stream) {
    constexpr std::size_t most_unread = std::size_t{1} << 20;
    const std::lock_guard lock(terminal_->mutex);
    std::optional<os::Outbox>& outbox = stream == os::Handle::output ? terminal_->output : terminal_->errors;
    outbox.emplace(stream, most_unread);
}

void Context::write_some() {
    const std::lock_guard lock(terminal_->mutex);
    if (terminal_->errors)
        terminal_->errors->write_some();
    if (terminal_->output && !terminal_->output->write_some())
        throw os::cannot_print();
}

bool Context::is_written() {
    const std::lock_guard lock(terminal_->mutex);
    return !terminal_->output || terminal_->output->is_empty();
}

void Context::watch(os::Waiter& waiter) {
    const std::lock_guard lock(terminal_->mutex);
    if (terminal_->errors)
        terminal_->errors->watch(waiter);
    if (terminal_->output)
        terminal_->output->watch(waiter);
}

void Context::result(const Json& json, std::string_view text) {
    print(this->json() ? to_text(json, JsonStyle::indented) + "\n" : std::string(text));
}

Status Context::succeed(std::initializer_list<JsonMember> members) {
    Json::Object all{{"ok", true}};
    all.insert(all.end(), members);
    result(all);
    return Status::done;
}

void Context::summary(const Json& json, const std::string& text) {
    result(json, args.flag("quiet") ? "" : printable(text) + "\n");
}

os::Path Context::output_path() const {
    return checked_output(args.value("output").value_or("-"));
}

os::Path Context::checked_output(os::Path path) const {
    if (path == "-" && json())
        throw bad_input("with --json, standard output is for the JSON", "name a file for the output");
    return path;
}

void Context::refuse_terminal(const os::Path& output) {
    if (output == "-" && os::is_terminal(os::Handle::output))
        throw bad_input("the output is not text for a terminal", "name a file with -o, or redirect it");
}

void Context::write_errors(const std::string& text) {
    const std::lock_guard lock(terminal_->mutex);
    terminal_->replace_line("");
    terminal_->write_errors(text);
}

void Context::labelled(std::string_view label, std::string_view color, std::string_view message) {
    const std::string shown =
        terminal_->color ? format_text("\x1B[1;{}m{}:\x1B[0m", color, label) : format_text("{}:", label);
    write_errors(format_text("idisp: {} {}\n", shown, printable(message)));
}

void Context::note(std::string_view message) {
    if (!args.flag("quiet"))
        write_errors(format_text("idisp: {}\n", printable(message)));
}

void Context::warn(std::string_view message) {
    if (!args.flag("quiet"))
        labelled("warning", "33", message);
}

void Context::warn(const std::vector<Diagnostic>& diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics)
        if (diagnostic.severity == Severity::error || !args.flag("quiet"))
            write_errors(format_diagnostic(diagnostic, terminal_->color));
}

Decoding Context::decoding(const ImageOptions& options) {
    return {.options = options,
            .warn = [this](const Flaw& flaw) { warn(flaw.message); },
            .note = [this](const std::string& message) { note(message); }};
}

void Context::trace(std::string_view line) {
    write_errors(printable(line) + "\n");
}

void Context::complain(const Error& error) {
    warn(error.diagnostics());
    labelled("error", "31", error.what());
    if (!error.hint().empty())
        write_errors(format_text("  hint: {}\n", printable(error.hint())));
}

void Context::fail(const Error& error) {
    if (error.status() == Status::reader_gone)
        return;
    complain(error);
    // These print a document on each line, and only a mistake in how they were called is one more.
    const std::string name = args.command != nullptr ? args.command->name : "";
    const bool by_lines = name == "monitor" || name == "run" || name == "sim";
    if (!json() || terminal_->printed || (by_lines && error.status() != Status::bad_input))
        return;
    const Json document =
        Json::object({{"ok", false}, {"error", to_json(error)}, {"diagnostics", to_json(error.diagnostics())}});
    os::write_all(os::Handle::output,
                  as_bytes(to_text(document, by_lines ? JsonStyle::one_line : JsonStyle::indented) + "\n"));
}

bool Context::ask(std::string_view question) {
    const std::lock_guard lock(terminal_->mutex);
    terminal_->replace_line("");
    os::write_all(os::Handle::errors, as_bytes(printable(question) + " [y/N] "));
    const std::string answer = lower_case(trim(as_text(os::read_some(os::Handle::input, 256).value_or(Bytes()))));
    return answer == "y" || answer == "yes";
}

void Context::progress(std::size_t job, const std::string& activity, double fraction, Duration left) {
    constexpr std::size_t width = 20;
    if (!terminal_->interactive || args.flag("quiet") || args.flag("verbose"))
        return;
    const std::lock_guard lock(terminal_->mutex);
    terminal_->jobs[job] = {activity, fraction, left};
    const auto slowest = std::max_element(terminal_->jobs.begin(), terminal_->jobs.end(),
                                          [](const auto& a, const auto& b) { return a.second.left < b.second.left; });
    const Terminal::Job& shown = slowest->second;
    const auto filled = static_cast<std::size_t>(std::clamp(shown.fraction, 0.0, 1.0) * width);
    terminal_->replace_line(format_text("[{:{}}] {:3.0f}%, {:.0f} s left: {}", std::string(filled, '#'), width,
                                        100 * shown.fraction, to_seconds(shown.left), shown.activity));
}

void Context::end_progress(std::size_t job) {
    const std::lock_guard lock(terminal_->mutex);
    terminal_->jobs.erase(job);
    terminal_->replace_line("");
}

Json to_json(const std::vector<Diagnostic>& diagnostics) {
    Json list = Json::array();
    for (const Diagnostic& d : diagnostics)
        list.push(Json::object({{"severity", name_of(d.severity)},
                                {"file", d.file},
                                {"line", d.line},
                                {"column", d.column},
                                {"message", d.message},
                                {"hint", d.hint}}));
    return list;
}

Json to_json(const Error& error) {
    return Json::object({{"status", number_of(error.status())}, {"message", error.what()}, {"hint", error.hint()}});
}

std::string table(const std::vector<Words>& rows) {
    std::vector<std::size_t> widths(rows.front().size());
    const auto width_of = [](const std::string& cell) { return to_code_points(printable(cell)).size(); };
    for (const Words& row : rows)
        for (std::size_t i = 0; i < row.size(); ++i)
            widths.at(i) = std::max(widths.at(i), width_of(row[i]));
    std::string text;
    for (const Words& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i)
            text += printable(row[i]) + (i + 1 < row.size() ? std::string(widths[i] - width_of(row[i]) + 2, ' ') : "");
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

} // namespace idisp::cli
