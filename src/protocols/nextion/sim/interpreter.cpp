#include "idisp/protocols/nextion/sim/interpreter.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::sim::nextion {
namespace {

/// These would only change the picture, which the simulator does not have.
const Words accepted_verbs{"cir", "cirs", "click", "cls", "doevents", "draw",     "fill", "line",
                           "pic", "picq", "ref",   "tsw", "ref_star", "ref_stop", "xpic", "xstr"};

/// Reads a text in quotes, which must end with the word.
Result unquote(std::string_view word, Bytes& text) {
    for (std::size_t at = 1; at < word.size(); ++at) {
        if (word[at] == '"')
            return at + 1 == word.size() ? Result::done : Result::bad_name;
        const bool is_escaped = word[at] == '\\' && at + 1 < word.size();
        const char letter = word[is_escaped ? ++at : at];
        if (is_escaped && letter == 'r')
            append(text, as_bytes("\r\n"));
        else if (!is_escaped || letter == '"' || letter == '\\')
            text.push_back(static_cast<std::uint8_t>(letter));
        else
            return Result::bad_escape;
    }
    return Result::bad_name;
}

Bytes bytes_of(const Content& content) {
    if (const auto* text = std::get_if<Bytes>(&content))
        return *text;
    Bytes bytes;
    append_number(bytes, static_cast<std::uint32_t>(std::get<std::int32_t>(content)), 4, ByteOrder::little);
    return bytes;
}

/// -1 for anything but a number from 0 to 255.
int small_number(const std::string& word) {
    const std::int64_t number = to_integer(word).value_or(-1);
    return number >= 0 && number <= UINT8_MAX ? static_cast<int>(number) : -1;
}

} // namespace

Bytes ended(Bytes frame) {
    frame.insert(frame.end(), 3, 0xFF);
    return frame;
}

std::map<std::string, std::int32_t> Interpreter::usual_settings() {
    return {{"bkcmd", 2}, {"dim", 100}, {"dims", 100}, {"sendxy", 0}, {"sleep", 0}, {"sys0", 0}, {"sys1", 0},
            {"sys2", 0},  {"thsp", 0},  {"thup", 0},   {"ussp", 0},   {"usup", 0},  {"wup", 255}};
}

void Interpreter::restart() {
    const std::int32_t lasting_brightness = settings["dims"];
    settings = usual_settings();
    settings["dim"] = settings["dims"] = lasting_brightness;
    components.restart();
}

bool Interpreter::works_in_sleep(std::string_view instruction) {
    const Words starts{"get ", "print ", "printh ", "wup=", "sleep="};
    return std::any_of(starts.begin(), starts.end(), [&](const auto& start) { return instruction.starts_with(start); });
}

Result Interpreter::carry_out(const std::string& instruction, Bytes& output) {
    const std::size_t end_of_verb = std::min(instruction.find_first_of(" ="), instruction.size());
    const std::string verb = instruction.substr(0, end_of_verb);
    const std::string rest = instruction.substr(std::min(end_of_verb + 1, instruction.size()));
    if (instruction[end_of_verb] == '=')
        return assign(verb, rest);
    if (verb == "page")
        return components.load_page(rest);
    if (verb == "get")
        return get(rest, output);
    if (verb == "print")
        return print(rest, 0, output);
    if (const std::size_t comma = rest.rfind(','); verb == "prints" && comma != std::string::npos)
        return print(rest.substr(0, comma), low_byte(small_number(rest.substr(comma + 1))), output);
    if (const std::optional<Bytes> bytes = from_hex(rest); verb == "printh" && bytes) {
        append(output, *bytes);
        return Result::answered;
    }
    if (instruction == "sendme") {
        append(output, ended({0x66, low_byte(components.page())}));
        return Result::answered;
    }
    return draw(verb, split(rest, ','));
}

Result Interpreter::draw(const std::string& verb, const Words& parameters) {
    if (std::find(accepted_verbs.begin(), accepted_verbs.end(), verb) != accepted_verbs.end())
        return Result::done;
    if (verb != "vis" && verb != "cle" && verb != "add")
        return Result::bad_instruction;
    if (parameters.size() != (verb == "add" ? 3U : 2U))
        return Result::bad_parameter_count;
    if (verb == "vis")
        return components.set_visible(parameters[0], parameters[1] != "0");

    const int id = small_number(parameters[0]);
    const int channel = small_number(parameters[1]);
    if (verb == "cle" && channel == UINT8_MAX) {
        for (int each = 0; each <= 3; ++each)
            components.clear_waveform(id, each);
        return Result::done;
    }
    if (!components.has_waveform(id, channel))
        return Result::bad_waveform;
    if (verb == "cle") {
        components.clear_waveform(id, channel);
        return Result::done;
    }
    if (small_number(parameters[2]) < 0)
        return Result::bad_name;
    components.add_point(id, channel, low_byte(small_number(parameters[2])));
    return Result::answered;
}

Result Interpreter::evaluate(const std::string& word, Content& content) const {
    if (word.starts_with('"'))
        return unquote(word, content.emplace<Bytes>());
    if (const std::optional<std::int64_t> number = to_integer(word))
        content = static_cast<std::int32_t>(*number);
    else if (word == "dp")
        content = components.page();
    else if (const auto setting = settings.find(word); setting != settings.end())
        content = setting->second;
    else if (const std::optional<Content> found = components.get(word))
        content = *found;
    else
        return Result::bad_name;
    return Result::done;
}

Result Interpreter::assign(const std::string& target, const std::string& source) {
    Content content;
    if (const Result result = evaluate(source, content); result != Result::done)
        return result;
    const auto* number = std::get_if<std::int32_t>(&content);
    if (target == "dp" && number != nullptr)
        return components.load_page(std::to_string(*number));
    if (!settings.contains(target))
        return components.set(target, std::move(content));
    if (number == nullptr)
        return Result::bad_operation;
    settings[target] = *number;
    if (target == "dims")
        settings["dim"] = *number;
    return Result::done;
}

Result Interpreter::get(const std::string& word, Bytes& output) const {
    Content content;
    if (const Result result = evaluate(word, content); result != Result::done)
        return result;
    output.push_back(std::holds_alternative<Bytes>(content) ? 0x70 : 0x71);
    append(output, ended(bytes_of(content)));
    return Result::answered;
}

/// A length of 0 stands for all.
Result Interpreter::print(const std::string& word, std::size_t length, Bytes& output) const {
    Content content;
    if (const Result result = evaluate(word, content); result != Result::done)
        return result;
    Bytes bytes = bytes_of(content);
    bytes.resize(length > 0 ? length : bytes.size());
    append(output, bytes);
    return Result::answered;
}

} // namespace idisp::sim::nextion
