#include "cli/arguments.hpp"
#include "cli/help.hpp"
#include "cli/options.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

std::string parsed(const std::string& line) {
    const cli::Arguments arguments = cli::parse_arguments(split(line, ' '));
    std::string text = arguments.command->name;
    for (const auto& [name, values] : arguments.options)
        text += format_text(" {}={}", name, join(values, ","));
    return text + format_text(" [{}] [{}]", join(arguments.operands, " "), join(arguments.after_dashes, " "));
}

std::string usage_error(const std::string& line) {
    return error_of([&] { parsed(line); });
}

TEST_SUITE("cli") {

    TEST_CASE("options may stand anywhere") {
        for (const char* line : {"-qp config config deploy a --clean", "config --clean --port=config deploy -q a",
                                 "config deploy a -pconfig --clean --quiet"})
            CHECK(parsed(line) == "config deploy clean=true port=config quiet=true [a] []");
        CHECK(parsed("cbm -ln -1,2 a b") == "cbm ln=-1,2 [a b] []");
        CHECK(parsed("cbm -l -x a -") == "cbm label=-x [a -] []");
        CHECK(parsed("sim --dir touch -- sh -c touch") == "sim dir=touch [] [sh -c touch]");
    }

    TEST_CASE("texts stay as they were typed") {
        for (const std::string text : {"-5°C", "[a,b]", "--.-", "++", "help", "-"})
            CHECK(parsed("send text 1 " + text) == "send text [1 " + text + "] []");
        CHECK(parsed("send text 1 -- -q") == "send text [1 -q] []");
    }

    TEST_CASE("bad usage names the cause and the next step") {
        CHECK(usage_error("confg") == "2: unknown command \"confg\" | did you mean \"config\"?");
        CHECK(usage_error("deploy a") == "2: unknown command \"deploy\" | did you mean `idisp config deploy`?");
        CHECK(usage_error("config delpoy") == "2: unknown config command \"delpoy\" | did you mean \"deploy\"?");
        CHECK(usage_error("config deploy a --claen") == "2: unknown option \"--claen\" | did you mean \"--clean\"?");
        CHECK(usage_error("config check") ==
              "2: `idisp config check` needs LAYOUT | for example: idisp config check layout.json --strict");
        CHECK(usage_error("config compile a -o") == "2: --output needs a value | see `idisp config compile --help`");
        CHECK(usage_error("send text 1 two words") ==
              "2: unexpected argument \"words\" | put a text with spaces in quotes");
        CHECK(usage_error("report screens -p a -p b") ==
              "2: this command takes one port | only `idisp config deploy` and `idisp doctor` take several");
        CHECK(usage_error("sim ./test.sh") == "2: unknown sim command \"./test.sh\" | to run a program against the "
                                              "simulator, write: idisp sim -- ./test.sh ...");
    }

    TEST_CASE("help fits the terminal") {
        for (const std::size_t width : {50U, 80U})
            for (const cli::Group& group : cli::groups())
                for (const cli::Command& command : group.commands)
                    for (const std::string& line : split(cli::program_help(width) + cli::group_help(group, width) +
                                                             cli::command_help(group, command, width),
                                                         '\n'))
                        CHECK_MESSAGE(line.size() <= width, line);
    }

    TEST_CASE("an option's name means the same for every command, and every help has an example") {
        std::map<std::string, bool> takes_value;
        for (const cli::Group& group : cli::groups()) {
            for (const cli::Command& command : group.commands) {
                INFO(command.name);
                CHECK(contains(cli::command_help(group, command), "\nExample"));
                for (const cli::Option& option : command.options + cli::global_options())
                    for (const std::string& spelling :
                         {option.name, option.letter != 0 ? std::string(1, option.letter) : option.name})
                        CHECK(takes_value.emplace(spelling, !option.value.empty()).first->second ==
                              !option.value.empty());
            }
        }
    }
}

} // namespace
} // namespace idisp::test
