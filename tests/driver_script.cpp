#include "driver_script.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/os/descriptor.hpp"

#include <cmath>
#include <cstdlib>

namespace idisp::test {
namespace {

std::int64_t in_milliseconds(Duration time) {
    return std::chrono::duration_cast<std::chrono::milliseconds>(time).count();
}

/// It ends in a spare digit, which the player ignores, so that the field is never empty.
std::string hex_field(ByteView bytes) {
    return to_hex(bytes) + "0";
}

} // namespace

Bytes DriverScript::Step::all_bytes() const {
    Bytes all;
    for (const Output& output : outputs)
        append(all, output.bytes);
    return all;
}

DriverScript::DriverScript(driver::Driver driver) : driver_(std::move(driver)) {
    constexpr std::string_view start = "    PANEL_";
    for (const std::string& line : split(driver_.header, '\n')) {
        if (!line.starts_with(start))
            continue;
        const std::string rest = line.substr(start.size());
        names_.push_back(lower_case(rest.substr(0, rest.find_first_of(", "))));
    }
}

std::size_t DriverScript::number_of_name(const std::string& name) const {
    return choose(name, names_, "name");
}

void DriverScript::set_text(const std::string& name, std::string_view text) {
    lines_ += format_text("t {} 0 {}\n", number_of_name(name), hex_field(as_bytes(text)));
}

std::string DriverScript::set_number(const std::string& name, std::int32_t value, int decimals) {
    lines_ += format_text("n {} {} {}\n", number_of_name(name), decimals, value);
    return format_text("{:.{}f}", value / std::pow(10, decimals), decimals);
}

void DriverScript::set_interval(Duration interval) {
    lines_ += format_text("i {} 0 0\n", in_milliseconds(interval));
}

void DriverScript::receive(ByteView bytes) {
    constexpr std::size_t in_a_line = 120;
    for (std::size_t at = 0; at < bytes.size(); at += in_a_line)
        lines_ += format_text("r 0 0 {}\n", hex_field(bytes.subspan(at, std::min(in_a_line, bytes.size() - at))));
}

std::size_t DriverScript::wait(Duration time, Duration in_steps_of) {
    lines_ += format_text("w {} {} 0\n", in_milliseconds(time), in_milliseconds(in_steps_of));
    return steps_++;
}

/// With IDISP_TEST_PLAYER, another command builds and runs the player, such as one for an emulated processor.
std::vector<DriverScript::Step> DriverScript::play() const {
    const std::string on_this_computer = "cc -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror "
                                         "-fsanitize=address,undefined -fno-sanitize-recover=all "
                                         "-I. panel.c \"$1\" -o player && ./player";
    Folder folder;
    folder.write("panel.h", as_bytes(driver_.header));
    folder.write("panel.c", as_bytes(driver_.source));
    folder.write("script", as_bytes(lines_ + "q 0 0 0\n"));
    const std::string player = os::variable("IDISP_TEST_PLAYER").value_or(on_this_computer);
    const std::string command = format_text("cd {} && sh -c {} - {} <script >output", shell_word(folder.path()),
                                            shell_word(player), shell_word(IDISP_SOURCE_DIR "/tests/driver/player.c"));
    REQUIRE(std::system(command.c_str()) == 0);

    std::vector<Step> steps(1);
    for (const std::string& line : split(as_text(os::read_file(folder.path() + "/output", 1 << 26)), '\n')) {
        const Words fields = split(line, ' ');
        if (line.starts_with('.')) {
            steps.back().unknown_touches = std::stoi(fields.at(1));
            steps.emplace_back();
        } else if (line.starts_with('m')) {
            const std::chrono::milliseconds time(std::stoll(fields.at(1)));
            steps.back().outputs.push_back({time, hex(fields.at(2))});
        } else if (line.starts_with('e')) {
            const std::string& name = names_.at(std::stoul(fields.at(1)));
            const double number = std::stod(fields.at(2) + "e-" + fields.at(3));
            steps.back().events.push_back(event_text(name, number));
        }
    }
    steps.pop_back();
    REQUIRE(steps.size() == steps_);
    return steps;
}

std::string event_text(const std::string& name, double number) {
    return format_text("{} {:.10g}", name, number + 0.0); // adding 0 turns -0 into 0
}

std::pair<std::int32_t, int> random_number(Random& random) {
    if (random.one_in(20))
        return {random.one_in(2) ? INT32_MIN : INT32_MAX, random.between(0, 9)};
    if (random.one_in(3))
        return {random.between(-20, 120), 0};
    const int decimals = random.between(1, 4);
    const auto unit = static_cast<int>(std::pow(10, decimals));
    const int value = random.between(-20 * unit, 120 * unit);
    return {random.one_in(2) ? value / 5 * 5 : value, decimals};
}

} // namespace idisp::test
