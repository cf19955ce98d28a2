#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/layout/read/keys.hpp"
#include "idisp/layout/write/write.hpp"
#include "idisp/protocols/intelligent/index.hpp"

namespace idisp::cli {
namespace {

/// The object's own keys, as `key=value`.
std::string details_of(const Json& object) {
    const Words common = names_of(layout::common_keys());
    Words details;
    for (const JsonMember& member : object.members()) {
        const auto* text = member.value.as<std::string>();
        if (member.key == "data" || std::find(common.begin(), common.end(), member.key) == common.end())
            details.push_back(member.key + "=" +
                              (text != nullptr && member.key != "text" ? *text : to_text(member.value)));
    }
    return join(details, " ");
}

Status screens(Context& context) {
    const intelligent::ScreenReport found = DisplayLink(context).flasher().report_screens();
    if (!found.gap.empty())
        context.warn("the display does not report its screens whole: " + found.gap);
    const Report report = describe(found, firmware_or_spec(context.args));
    context.result(report.json, report.text);
    return Status::done;
}

Status bitmaps(Context& context) {
    const bool hex = context.args.flag("hex");
    const Report report = describe(DisplayLink(context).flasher().report_bitmaps(hex), hex);
    context.result(report.json, report.text);
    return Status::done;
}

/// A variable answers as an event from it would. Anything else is named after the verb in JSON.
Status ask(Context& context) {
    const Arguments& args = context.args;
    const auto dialect = dialect_of(args);
    const std::string verb = args.command->verb();
    protocols::Query query{
        static_cast<protocols::Query::Subject>(choose(verb, {"version", "page", "clock", "value", "text"}, "report"))};
    const protocols::PlaceNames names = names_file_of(args).places;
    const protocols::Name* name = args.operands.empty() ? nullptr : find_variable(names, args.operands[0]);
    if (!args.operands.empty())
        query.target = name != nullptr ? name->place.spelling : args.operands[0];
    if (name != nullptr)
        query.room = name->place.room;
    const protocols::Question question = dialect->question_for(query);

    panel::Event found = question.answer_in(perform(context, *dialect, question.frame));
    if (name != nullptr)
        found = name->in_users_words(found);
    Json json = to_json(found);
    json.remove("event");
    if (args.operands.empty())
        json.as<Json::Object>()->front().key = verb;
    context.result(json, printable(value_of(found).value_or("")) + "\n");
    return Status::done;
}

Command query_command(const std::string& verb, const std::string& summary, const std::string& address = "") {
    return {"report " + verb,
            address.empty() ? "" : "PLACE|NAME",
            summary,
            "It is for displays with a file of names, other than WINSTAR.",
            Options{names_option()} + globals({"protocol", "port", "baud", "timeout", "codepage", "crc"}),
            {format_text("idisp report --protocol topway {}{}{}", verb, address.empty() ? "" : " ", address)},
            ask};
}

} // namespace

Report describe(const intelligent::ScreenReport& screens, const intelligent::Firmware& firmware) {
    Json list = Json::array();
    std::vector<Words> rows{{"SCREEN", "TYPE", "ID", "X", "Y", "SIZE", "DETAILS"}};
    for (std::size_t number = 0; number < screens.config.size(); ++number) {
        Json objects = Json::array();
        for (const intelligent::Object& object : screens.config[number]) {
            Json& json = objects.push(layout::describe_object(object, firmware));
            rows.push_back({std::to_string(number), name_of(object.type), std::to_string(number_of(object.id)),
                            std::to_string(object.box.x), std::to_string(object.box.y), to_text(object.box.size()),
                            details_of(json)});
            if (json.find("data") == nullptr)
                json.add("data", to_hex(object.data));
        }
        if (screens.config[number].empty())
            rows.push_back({std::to_string(number), "(empty)"});
        list.push(Json::object({{"number", number}, {"objects", std::move(objects)}}));
    }
    return {Json::object({{"screens", std::move(list)}, {"complete", screens.gap.empty()}}), table(rows)};
}

Report describe(const intelligent::BitmapReport& bitmaps, bool with_pixels) {
    Json list = Json::array();
    std::vector<Words> rows{{"NUMBER", "SIZE", "SECTOR", "NOTE", with_pixels ? "FIRST PIXELS" : ""}};
    for (const intelligent::StoredBitmap& stored : bitmaps.bitmaps) {
        const std::string pixels = to_hex(encode_raw(stored.first_pixels));
        const bool index = intelligent::looks_like_index(stored);
        const std::string note = !stored.has_header                                   ? "damaged"
                                 : index                                              ? "index"
                                 : stored.size.area() > intelligent::max_drawn_pixels ? "too large to draw"
                                                                                      : "";
        rows.push_back({std::to_string(number_of(stored.number)), to_text(stored.size), std::to_string(stored.sector),
                        note, pixels});
        Json& json = list.push(Json::object({{"number", number_of(stored.number)},
                                             {"width", stored.size.width},
                                             {"height", stored.size.height},
                                             {"sector", stored.sector},
                                             {"damaged", !stored.has_header}}));
        if (with_pixels) {
            json.add("index", index);
            json.add("pixels", pixels);
        }
    }
    return {Json::object({{"bitmaps", std::move(list)}, {"free_sectors", bitmaps.free_sectors()}}), table(rows)};
}

Group report_group() {
    return {"report",
            "Ask a display what it holds.",
            {{"report screens",
              "",
              "List the objects on every screen.",
              "",
              globals({"firmware"}) + display_options(),
              {"idisp report screens"},
              screens},
             {"report bitmaps",
              "",
              "List the stored bitmaps.",
              "",
              Options{{"hex", "", "Also show each one's first 128 pixels, which is all that the display gives back."}} +
                  display_options(),
              {"idisp report bitmaps --hex --json"},
              bitmaps},
             query_command("version", "Print the firmware's version."),
             query_command("page", "Print the current page."),
             query_command("clock", "Print a TOPWAY's clock."),
             query_command("value", "Print a number variable.", "0x080000"),
             query_command("text", "Print a string variable.", "0x80")}};
}

} // namespace idisp::cli
