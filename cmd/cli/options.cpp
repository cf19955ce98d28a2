#include "cli/options.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"
#include "idisp/protocols/settings.hpp"

namespace idisp::cli {

const Options& global_options() {
    static const Options options{
        {"port", "PORT",
         "The PC port: a device, socket://HOST:NUMBER or rfc2217://HOST:NUMBER. Default: IDISP_PORT, or the only USB "
         "serial port.",
         'p'},
        {"ext-port", "PORT", "The ext port. Default: --port, then IDISP_EXT_PORT, then IDISP_PORT."},
        {"baud",
         "RATE",
         "The baud rate. Default: 115200.",
         0,
         {"9600", "19200", "38400", "57600", "115200", "230400", "460800", "921600"}},
        {"timeout", "SECONDS",
         "Give up after this long without progress. Default: 10, and 3 for the reply of a display with a file of "
         "names. Another command "
         "that is at work on the port is waited for, unless this is given."},
        {"protocol", "NAME", "The kind of display. Default: that of a file of names, IDISP_PROTOCOL, or idisplay.", 0,
         protocols::protocol_names()},
        {"firmware", "NAME",
         "The Intelligent Display's firmware. Default: the layout's. If it names none, a deploy asks the board, and "
         "other commands take spec.",
         0, intelligent::firmware_names()},
        {"byte-order", "ORDER", "WINSTAR: the order of numbers and text. Default: little.", 0, byte_order_names},
        {"codepage", "NAME",
         "The encoding of texts, such as 1251 or GBK. "
         "Default: 437 for TOPWAY, ISO-8859-1 for Nextion, and ASCII for DWIN."},
        {"crc", "", "DWIN: the project has its CRC turned on."},
        {"poll-time", "SECONDS", "How often the display looks for a command. Default: 2.32."},
        {"erase-time", "SECONDS", "The longest that it takes to write and erase a sector. Default: 0.5."},
        {"json", "", "Print the result as JSON."},
        {"quiet", "", "Print no warnings, progress or summaries.", 'q'},
        {"verbose", "", "Show the bytes that are sent and received, on standard error.", 'v'},
        {"help", "", "Show this help.", 'h'},
        {"version", "", "Show the version."},
    };
    return options;
}

Options globals(const Words& names) {
    Options chosen;
    for (const std::string& name : names)
        std::copy_if(global_options().begin(), global_options().end(), std::back_inserter(chosen),
                     [&](const Option& option) { return option.name == name; });
    return chosen;
}

Options general_options() {
    return globals({"json", "quiet", "verbose", "help"});
}

Options display_options() {
    return globals({"port", "baud", "timeout", "poll-time", "erase-time"});
}

Options image_options() {
    return {
        {"rotate", "DEGREES", "Turn the image clockwise, before it is resized.", 0, rotation_names},
        {"resize", "WxH", "Resize the image. With 64x or x64, the other side keeps the proportions."},
        {"fit", "HOW", "How a resized image fills its size. Default: contain.", 0, fit_names},
        {"dither", "HOW", "How to mix the colours that the display lacks. Default: none.", 0, dither_names},
        {"tint", "COLOR", "Draw the image's shape in this one colour."},
        {"background", "COLOR", "Show this colour where the image is transparent."},
        {"alpha-threshold", "N", "Alpha under this is transparent. Default: 128."},
        {"key", "COLOR", "Pixels of this colour are transparent."},
    };
}

Option output_option(const std::string& value, const std::string& help) {
    return {"output", value, help, 'o'};
}

Option firmware_option(const std::string& help) {
    return {"firmware", "NAME", help, 0, intelligent::firmware_names()};
}

Option names_option() {
    return {"layout", "FILE", "Take names, and the protocol, from this file of names."};
}

Option font_option() {
    return {"font", "FILE", "Draw with this font: 1280 bytes, or a C header with an array of them."};
}

bool take_options_from(const Source& source, Arguments& arguments) {
    const auto options = protocols::options_named_in(source);
    if (!options)
        return false;
    for (const auto& [name, value] : *options)
        arguments.options.try_emplace(name, Words{value});
    return true;
}

void take_protocol_from_variable(Arguments& arguments) {
    if (const auto name = os::variable("IDISP_PROTOCOL"))
        arguments.options.try_emplace("protocol", Words{*name});
}

void settle_protocol(Arguments& arguments) {
    const auto path = arguments.command->name == "run" ? arguments.operands.front() : arguments.value("layout");
    if (path && os::is_plain_file(*path)) // a pipe could not be read a second time
        take_options_from({*path, os::read_file(*path, max_json_bytes, os::Purpose::editing)}, arguments);
    // With the variable set, these still serve layouts.
    const std::string& command = arguments.command->name;
    if (command != "config init" && command != "config check" && command != "config compile")
        take_protocol_from_variable(arguments);
}

const protocols::ProtocolInfo& protocol_of(const Arguments& arguments) {
    const auto name = arguments.value("protocol");
    return name ? protocols::find_protocol(*name) : protocols::protocols().front();
}

protocols::Settings protocol_settings_of(const Arguments& arguments) {
    protocols::Settings settings;
    settings.byte_order = arguments.parsed("byte-order", parse_byte_order).value_or(settings.byte_order);
    settings.code_page = arguments.parsed("codepage", Charset::code_page);
    settings.has_crc = arguments.flag("crc");
    settings.acknowledges = !arguments.flag("no-acks");
    return settings;
}

void require_protocol(const Arguments& arguments, const protocols::ProtocolFilter& has_the_command) {
    if (const protocols::ProtocolInfo& given = protocol_of(arguments); !has_the_command(given))
        throw bad_input(format_text("the {} protocol has no `{}`", given.name, arguments.command->name),
                        "it is for --protocol " + join(protocols::protocol_names(has_the_command), " or "));
}

void require_layouts(const Arguments& arguments) {
    require_protocol(arguments, &protocols::ProtocolInfo::has_layouts);
}

const intelligent::Firmware* firmware_of(const Arguments& arguments) {
    return arguments.parsed("firmware", [](std::string_view name) { return &intelligent::find_firmware(name); })
        .value_or(nullptr);
}

const intelligent::Firmware& firmware_or_spec(const Arguments& arguments) {
    const intelligent::Firmware* named = firmware_of(arguments);
    return named != nullptr ? *named : intelligent::documented_firmware;
}

Error firmware_is_needed(const std::string& cause) {
    return bad_input(cause,
                     R"(add "firmware": "2022-05" for the published one, or "spec"; `idisp doctor` asks the board)");
}

ImageOptions image_options_of(const Arguments& arguments) {
    ImageOptions options;
    options.key = arguments.parsed("key", parse_color);
    options.rotation = arguments.parsed("rotate", parse_rotation).value_or(options.rotation);
    options.resize = arguments.parsed("resize", Resize::parse).value_or(options.resize);
    options.fit = arguments.parsed("fit", parse_fit).value_or(options.fit);
    options.tint = arguments.parsed("tint", parse_color);
    options.background = arguments.parsed("background", parse_color);
    options.alpha_threshold = arguments.integer("alpha-threshold", 0, 255).value_or(options.alpha_threshold);
    options.dither = arguments.parsed("dither", parse_dither).value_or(options.dither);
    return options;
}

Font font_of(const Arguments& arguments) {
    const auto path = arguments.value("font");
    if (!path)
        return Font::built_in();
    const Bytes file = os::read_file(*path, std::size_t{1} << 20);
    return concerning(*path, [&] { return Font::parse(file); });
}

} // namespace idisp::cli
