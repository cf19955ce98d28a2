#pragma once

#include "cli/spec.hpp"

#include <map>

namespace idisp::cli {

/// A parsed command line.
struct Arguments {
    const Group* group = nullptr;
    const Command* command = nullptr; ///< Null if only a group, or nothing, was named.
    std::map<std::string, Words, std::less<>> options;
    Words operands;
    Words after_dashes; ///< Only for a command that takes another command.

    [[nodiscard]] bool flag(std::string_view name) const { return options.contains(name); }
    [[nodiscard]] Words values(std::string_view name) const;

    /// The last, if it was given more than once.
    [[nodiscard]] std::optional<std::string> value(std::string_view name) const;
    /// The same, or else what the environment has in the variable.
    [[nodiscard]] std::optional<std::string> value_or_variable(std::string_view name, const char* variable) const;

    /// These throw an error that names the option.
    [[nodiscard]] std::optional<int> integer(std::string_view name, int min, int max) const;
    [[nodiscard]] std::optional<double> decimal(std::string_view name, double min, double max) const;

    template <typename Parse>
    [[nodiscard]] auto parsed(std::string_view name, Parse parse) const -> std::optional<decltype(parse(""))> {
        if (const auto text = value(name))
            return parse(*text);
        return std::nullopt;
    }
};

/// Options may stand anywhere, also in front of the command's words. Throws on bad usage, unless help or the
/// version is asked for.
Arguments parse_arguments(Words words);

} // namespace idisp::cli
