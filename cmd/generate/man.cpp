#include "cli/help.hpp"
#include "cli/options.hpp"
#include "generate/generate.hpp"
#include "idisp/base/format.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/theme.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/protocols/table.hpp"

namespace idisp::cli {
namespace {

std::string escaped(std::string_view text) {
    std::string result = text.starts_with('.') ? "\\&" : "";
    for (const char letter : text) {
        if (letter == '\\')
            result += "\\e";
        else if (letter == '-')
            result += "\\-";
        else if (letter == '\'' || letter == '`')
            result += letter == '\'' ? "\\(aq" : "\\(ga";
        else
            result += letter;
    }
    return result;
}

class Page {
public:
    Page(const std::string& command, int section, std::string_view summary)
        : name_(join(split(command, ' '), "-")), section_(section) {
        text_ = format_text(".\\\" Made by scripts/generate.sh: change the definitions in cmd/, not this file.\n"
                            ".TH {} {} \"\" \"idisp {}\" \"idisp manual\"\n.nh\n.ad l\n",
                            escaped(upper_case(name_)), section, version);
        text("NAME",
             format_text("{} - {}", name_, summary.substr(0, summary.size() - (summary.ends_with('.') ? 1 : 0))));
    }

    void text(std::string_view title, std::string_view paragraph) {
        if (!paragraph.empty())
            text_ += format_text(".SH {}\n{}\n", title, escaped(paragraph));
    }

    void list(std::string_view title, const Definitions& entries) {
        text_ += entries.empty() ? "" : format_text(".SH {}\n", title);
        for (const auto& [term, meaning] : entries)
            text_ += format_text(".TP\n\\fB{}\\fR\n{}\n", escaped(term), escaped(meaning));
    }

    void options(const Options& all) {
        Definitions entries;
        for (const Option& option : all)
            entries.emplace_back(spelling(option), explanation(option));
        list("OPTIONS", entries);
    }

    void examples(const Words& lines) {
        text_ += ".SH EXAMPLES\n.EX\n";
        for (const std::string& line : lines)
            text_ += escaped(line) + "\n";
        text_ += ".EE\n";
    }

    Generated finish(std::string_view see_also) {
        text("SEE ALSO", see_also);
        return {format_text("man/{}.{}", name_, section_), to_bytes(text_)};
    }

private:
    std::string name_;
    int section_;
    std::string text_;
};

std::string reference(const std::string& command) {
    return "idisp-" + join(split(command, ' '), "-") + "(1)";
}

Definitions verbs_of(const Group& group) {
    Definitions entries;
    for (const Command& command : group.commands)
        if (!command.verb().empty())
            entries.emplace_back(reference(command.name), command.summary);
    return entries;
}

Generated program_page() {
    Page page("idisp", 1, tagline);
    page.text("SYNOPSIS", "idisp COMMAND [OPTIONS]");
    page.text(
        "DESCRIPTION",
        "idisp converts images, compiles JSON screen layouts, puts both on a display over a "
        "serial port, follows its touch events, and "
        "simulates the display. Options may stand before or after the command. Standard output has only results, and "
        "messages go to standard error; - names standard input or output. Output files are replaced atomically.");
    Definitions commands;
    for (const Group& group : groups())
        commands.emplace_back(reference(group.name), group.summary);
    page.list("COMMANDS", commands);
    page.options(global_options());
    page.list("ENVIRONMENT",
              {{"IDISP_PORT", "The PC port, unless --port is given."},
               {"IDISP_EXT_PORT",
                "The ext port, for send text, send texts and monitor, unless --ext-port or --port is given."},
               {"IDISP_PROTOCOL", "The kind of display, unless --protocol or a file of names gives it."},
               {"IDISP_TEXT_INTERVAL", "The seconds between texts, unless --text-interval is given."},
               {"IDISP_MQTT", "The broker of run, unless --mqtt is given."},
               {"IDISP_MQTT_PASSWORD", "The password there, unless --mqtt-password-file is given."},
               {"IDISP_MQTT_CA", "The file of the authority to trust for mqtts, unless --mqtt-ca is given."},
               {"IDISP_SIM", "The folder of a running simulator."},
               {"NO_COLOR", "If it is set, messages have no colour."}});
    page.list("EXIT STATUS", exit_statuses());
    page.examples(program_examples);
    return page.finish("idisp-layout(5), idisp-names(5), and the pages in /usr/share/doc/idisp/docs.");
}

Generated group_page(const Group& group) {
    Page page("idisp " + group.name, 1, group.summary);
    page.text("SYNOPSIS", format_text("idisp {} COMMAND [OPTIONS]", group.name));
    page.list("COMMANDS", verbs_of(group));
    return page.finish("idisp(1)");
}

Generated command_page(const Group& group, const Command& command) {
    Page page("idisp " + command.name, 1, command.summary);
    page.text("SYNOPSIS", trim(format_text("idisp {} [OPTIONS] {}", command.name, command.operands)));
    page.text("DESCRIPTION", command.details);
    page.list("COMMANDS", command.verb().empty() ? verbs_of(group) : Definitions());
    page.options(command.options + general_options());
    page.examples(command.examples);
    return page.finish(group.name == "config" ? "idisp(1), idisp-layout(5)" : "idisp(1)");
}

Definitions describe_keys(const Keys& keys) {
    Definitions entries;
    for (const Key& key : keys) {
        std::string term(key.name);
        if (key.kind == ValueKind::integer && key.choices.empty())
            term += format_text(" ({} to {})", key.min, key.max);
        else if (key.kind == ValueKind::integer || key.kind == ValueKind::choice)
            term += " (" + join(key.choices, ", ") + ")";
        entries.emplace_back(term, key.help);
    }
    return entries;
}

Generated layout_page() {
    Page page("idisp layout", 5, "the screens of an Intelligent Display, in JSON");
    page.text("DESCRIPTION",
              "A layout is a JSON object of up to 16 MiB and 64 levels, which may have comments and "
              "trailing commas. The screen is 480x320, and "
              "objects are drawn in order. A colour is #RGB, #RRGGBB, rgb(R, G, B), a CSS name, RGB565 as "
              "\"0xF800\", or one of the layout's colors. Every object needs type, x and y, unless it has an anchor, "
              "or a style, a grid or a card gives them.");
    page.list(
        "THE LAYOUT",
        {{"firmware", "spec, the protocol document, or 2022-05, the published firmware. Default: spec, with a warning "
                      "if that matters."},
         {"mqtt", std::string(panel::identity_key().help)},
         {"colors", "Colours by name."},
         {"styles", "Sets of keys by name. An object takes those that its type has, unless it has them itself."},
         {"parts", "Lists of objects by name. A name in a part is the same object on all screens."},
         {"screens", "A list of screens, each with an optional name, a background colour and a list of objects."},
         {"bitmaps", "Bitmaps 0, 1, ... written out with width, height and pixels in hex, as decompile leaves them."}});
    page.list("THE LAYOUT'S THEME", describe_keys(layout::Theme::keys()));
    page.list("EVERY OBJECT", describe_keys(layout::common_keys()));
    for (const layout::ItemType& type : layout::item_types())
        page.list(upper_case(type.name), describe_keys(type.keys));
    page.list("GRID", {{"objects", "They fill equal cells row by row, and each gets its cell's x, y, width and height. "
                                   "null leaves a cell empty."},
                       {"width, height", "The size of the whole grid. Default: the rest of its cell or of the screen."},
                       {"columns", "The cells in a row. Default: all."},
                       {"gap", "The pixels between cells. Default: 0, or 8 under a theme."},
                       {"style", "Applies to its objects, under their own."}});
    page.list("AN OBJECT IN A GRID", describe_keys(layout::span_keys()));
    page.list("CARD", {{"objects", "They are placed within its padding. One without x, y or anchor fills it."},
                       {"width, height", "Default: the rest of its cell or of the screen."},
                       {"color, radius, border, border_color", "As for a rectangle. Default: the theme's."}});
    page.list("PART", {{"part", "The name of the part whose objects are drawn here."},
                       {"with", "An object with a value for each {name} in the part's texts."},
                       {"x, y", "How far they are moved. Default: 0."},
                       {"width, height", "The room that its objects have. Default: its cell."},
                       {"style", "Applies to its objects, under their own."}});
    page.examples({R"({ "screens": [ { "name": "home", "background": "white", "objects": [)",
                   R"(  { "type": "label", "x": 20, "y": 20, "text": "Hello", "scale": 3 },)",
                   R"(  { "type": "button", "name": "go", "x": 20, "y": 80, "text": "Go" })", "] } ] }"});
    return page.finish("idisp(1), idisp-config(1)");
}

Generated names_page() {
    Page page("idisp names", 5, "the variables and keys of a display's project, in JSON");
    page.text("DESCRIPTION", "A file of names is a JSON object whose targets has a member for each name. That is an "
                             "object with one of the keys value, text, key and graph.");
    page.list("THE FILE", describe_keys(protocols::names_file_keys(
                              protocols::protocol_names(&protocols::ProtocolInfo::has_names))));
    for (const std::string& setting : protocols::setting_names)
        page.list("THE FILE'S " + upper_case(setting), describe_keys(protocols::keys_of_setting(setting)));
    for (const protocols::PlaceKind kind : protocols::place_kinds)
        page.list(upper_case(protocols::keys_of(kind).front().name), describe_keys(protocols::keys_of(kind)));
    page.examples({R"({ "protocol": "topway", "targets": {)", R"(  "temp": { "value": "0x080000", "decimals": 1 },)",
                   R"(  "save": { "key": "0:1" } } })"});
    return page.finish("idisp(1), idisp-run(1)");
}

} // namespace

std::vector<Generated> man_pages() {
    std::vector<Generated> pages{program_page(), layout_page(), names_page()};
    for (const Group& group : groups()) {
        if (!group.commands.front().verb().empty())
            pages.push_back(group_page(group));
        for (const Command& command : group.commands)
            pages.push_back(command_page(group, command));
    }
    return pages;
}

} // namespace idisp::cli
