#include "cli/context.hpp"
#include "cli/help.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/file_record.hpp"
#include "idisp/os/signals.hpp"

namespace idisp::cli {
namespace {

Status run(Context& context, Words words) {
    if (const auto dashes = std::find(words.begin(), words.end(), "--");
        std::find(words.begin(), dashes, "--json") != dashes)
        context.args.options["json"] = {}; // for the case that the other words cannot be parsed
    context.args = parse_arguments(std::move(words));
    const Arguments& args = context.args;
    if (args.flag("version")) {
        context.result(Json::object({{"version", version}}), format_text("idisp {}\n", version));
        return Status::done;
    }
    if (args.command != nullptr && !args.flag("help")) {
        settle_protocol(context.args);
        protocol_of(args); // a misspelt name is an error even where the option does not matter
        firmware_of(args);
        return args.command->run(context);
    }
    if (context.json() && !args.flag("help"))
        throw bad_input("no command is named",
                        format_text("see `idisp {}--help`", args.group != nullptr ? args.group->name + " " : ""));
    const os::Handle out = args.flag("help") ? os::Handle::output : os::Handle::errors;
    const auto columns = to_integer(os::variable("COLUMNS").value_or(""));
    const HelpWidth width =
        columns > 0 && columns < 1000 ? static_cast<std::size_t>(columns.value_or(0)) : os::terminal_width(out);
    const std::string help = args.command != nullptr ? command_help(*args.group, *args.command, width)
                             : args.group != nullptr ? group_help(*args.group, width)
                                                     : program_help(width);
    os::write_all(out, as_bytes(help));
    return args.flag("help") ? Status::done : Status::bad_input;
}

int exit_status(Status status) {
    return status == Status::interrupted && os::stop_requested() ? 128 + os::stop_signal() : number_of(status);
}

} // namespace
} // namespace idisp::cli

int main(int count, char** words) {
    using namespace idisp;
    os::prepare_process();
    const os::FileRecord files;
    cli::Context context;
    const auto fail = [&](const Error& error) {
        context.fail(error);
        return cli::exit_status(error.status());
    };
    try {
        return cli::exit_status(cli::run(context, Words(words + 1, words + count)));
    } catch (const Error& error) {
        return fail(error);
    } catch (const std::bad_alloc&) {
        return fail(bad_input("out of memory", "use a smaller input"));
    } catch (const std::exception& failure) {
        return fail(bad_input(format_text("internal error: {}", failure.what()),
                              "please report it, with the command and its input"));
    }
}
