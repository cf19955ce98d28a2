#pragma once

#include "cli/options.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/time.hpp"
#include "idisp/os/files.hpp"
#include "idisp/run/loop/console.hpp"

#include <memory>

namespace idisp {
struct Decoding;
}

namespace idisp::cli {

/// What a command works with: its arguments, and the one place through which it prints. Results go to standard
/// output and all else to standard error. Safe to use from several threads.
class Context final : public run::Console {
public:
    Context();
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context() override;

    Arguments args;

    [[nodiscard]] bool json() const { return args.flag("json"); }

    /// The command's result: `json` with --json, else `text`, which must be safe for a terminal.
    void result(const Json& json, std::string_view text = {});

    /// For a command that has worked, and prints nothing of that but with --json: "ok", and these members.
    Status succeed(std::initializer_list<JsonMember> members = {});

    /// A result that only says that all went well, which -q leaves out.
    void summary(const Json& json, const std::string& text);

    /// Part of a result, at once.
    void print(std::string_view text) override;

    /// Returns `path`. Throws if it is standard output, and that is needed for --json.
    [[nodiscard]] os::Path checked_output(os::Path path) const;
    /// The file named by -o, or standard output, checked in that way.
    [[nodiscard]] os::Path output_path() const;

    /// Throws rather than pour a binary file into a terminal.
    static void refuse_terminal(const os::Path& output);

    void note(std::string_view message) override;
    void warn(std::string_view message) override;
    void warn(const std::vector<Diagnostic>& diagnostics);
    /// For reading an image with these options, and warning of its flaws.
    [[nodiscard]] Decoding decoding(const ImageOptions& options);
    void trace(std::string_view line);

    /// Prints an error that does not end the command.
    void complain(const Error& error) override;

    /// Prints the error that ended it; with --json also as the result, if there has been none.
    void fail(const Error& error);

    /// Asks on the terminal, and returns whether the answer is yes.
    bool ask(std::string_view question);

    /// A line on a terminal that rewrites itself. With several jobs it shows the slowest.
    void progress(std::size_t job, const std::string& activity, double fraction, Duration left);
    void end_progress(std::size_t job);

    /// From now on, what goes to this stream is queued while its reader does not read, and past a limit dropped.
    void never_wait_for(os::Handle stream);
    void write_some() override;
    bool is_written() override;
    void watch(os::Waiter& waiter) override;

private:
    struct Terminal;
    void write_errors(const std::string& text);
    void labelled(std::string_view label, std::string_view color, std::string_view message);

    std::unique_ptr<Terminal> terminal_;
};

Json to_json(const Error& error);
Json to_json(const std::vector<Diagnostic>& diagnostics);

/// Rows as aligned columns, safe for a terminal. The first row is the heading.
std::string table(const std::vector<Words>& rows);

} // namespace idisp::cli
