#include "idisp/driver/engine.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <set>
#include <stdexcept>
#include <utility>

namespace idisp::driver {
namespace {

/// Does what the preprocessor would do with the engine's own includes.
class Joiner {
public:
    Joiner(Words folders, const Generated& generated, std::string prefix)
        : folders_(std::move(folders)), generated_(generated), prefix_(std::move(prefix)) {}

    /// The file's text, with the files that it includes in place. Empty if it has been included before.
    std::string include(const std::string& name) {
        constexpr std::string_view directive = "#include \"";
        if (!included_.insert(name).second)
            return "";
        std::string text;
        std::string heading; // a "/* ----" line is held back until the file's own code starts
        for (const std::string& line : split(content_of(name), '\n')) {
            if (line.starts_with(directive))
                add(text, include(line.substr(directive.size(), line.size() - directive.size() - 1)));
            else if (line.starts_with("/* ----"))
                heading += line + "\n\n";
            else if (line.empty() || line.starts_with("#include"))
                add(text, line + "\n");
            else if (line != "#pragma once")
                add(text, std::exchange(heading, "") + line + "\n");
        }
        return text;
    }

private:
    /// Leaves out an empty line at the start, or after another empty line.
    static void add(std::string& text, const std::string& more) {
        if (more != "\n" || (!text.empty() && !text.ends_with("\n\n")))
            text += more;
    }

    [[nodiscard]] std::string content_of(const std::string& name) const {
        if (name == "names.h")
            return generated_.names;
        if (name == "common_tables.h")
            return generated_.common_tables;
        if (name == "tables.h")
            return generated_.tables;
        for (const Asset& file : engine_files())
            for (const std::string& folder : folders_)
                if (file.name == folder + name)
                    return replaced(file.content, "panel_", prefix_ + "_");
        throw std::logic_error("the driver's engine has no " + name);
    }

    Words folders_; ///< Where includes are looked for.
    const Generated& generated_;
    std::string prefix_;
    std::set<std::string> included_;
};

} // namespace

std::string prefix_for(const Options& options) {
    const std::string& name = options.header_name;
    std::string prefix = lower_case(identifier_part(name.substr(0, name.rfind('.'))));
    const bool can_be_included = printable(name) == name && name.find_first_of("\"\\?") == std::string::npos;
    if (!can_be_included || prefix.empty() || prefix[0] < 'a')
        throw bad_input(format_text("{} cannot be the name of a driver's header", quote(name)),
                        "its C names are made from it, so start it with a letter, as in panel.c");
    return prefix;
}

Driver assemble(const std::string& main_file, const std::string& engine, const Generated& generated,
                const Options& options) {
    const std::string prefix = prefix_for(options);
    const std::string main_folder = main_file.substr(0, main_file.rfind('/') + 1);
    Joiner joiner({"", main_folder, "driver/c/" + engine + "/", "driver/c/common/"}, generated, prefix);
    const std::string declarations = joiner.include("panel.h");
    const std::size_t after_introduction = declarations.find("#include");
    const std::string introduction = declarations.substr(0, after_introduction);
    const std::string guarded = declarations.substr(after_introduction);
    const std::string definitions = joiner.include(main_file);
    Driver driver;
    driver.header =
        format_text("{0}#ifndef {1}_H_\n#define {1}_H_\n\n{2}#endif\n", introduction, upper_case(prefix), guarded);
    driver.source = format_text("/* Made by idisp. Edit the layout, not this file. Its header says how to use it. */\n"
                                "#include \"{}\"\n\n{}",
                                options.header_name, definitions);
    return driver;
}

} // namespace idisp::driver
