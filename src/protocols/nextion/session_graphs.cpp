// How a waveform is cleared, and gets its points in blocks.
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/nextion/session.hpp"

namespace idisp::nextion {
namespace {

constexpr Duration time_to_take_points = 300ms;

} // namespace

/// A waveform is known only by its id, which another page may have too. So the page is checked before each step.
void Session::start_graph(Time now) {
    ByteView rest = job_.frames;
    const std::string clear = take_command(rest);
    const std::string place = format_text("{}:{}", job_.page.value_or(0), replaced(clear.substr(4), ",", ":"));
    const Sequel go_on = [this, clear, place, blocks = to_bytes(rest)](const Replies& replies, Time then) {
        if (replies.page == job_.page && !is_asleep())
            continue_graph(place, command(clear), blocks, then);
        else
            miss(place, then);
    };
    ask({}, 0, unless_silent(go_on), now);
}

void Session::continue_graph(const std::string& place, const Bytes& commands, const Bytes& blocks, Time now) {
    const Sequel go_on = [this, place, blocks](const Replies& replies, Time then) {
        if (replies.page != job_.page || replies.error)
            miss(place, then);
        else if (blocks.empty())
            finish({});
        else
            send_block(place, blocks, then);
    };
    ask(commands, 0, unless_silent(go_on), now);
}

void Session::send_block(const std::string& place, ByteView blocks, Time now) {
    const std::string announcement = take_command(blocks);
    const auto count = static_cast<std::size_t>(to_integer(split(announcement, ',').back()).value_or(0));
    const Bytes points = to_bytes(blocks.first(count));
    const auto give_up = [this, place, count](Time then) {
        write(Bytes(count, 0)); // in case it still waits for points
        miss(place, then);
    };
    const Sequel after_points = [=, this, rest = to_bytes(blocks.subspan(count))](const Replies& replies, Time then) {
        if (replies.is_answered)
            continue_graph(place, {}, rest, then);
        else
            give_up(then);
    };
    const Sequel after_announcement = [=, this](const Replies& replies, Time then) {
        if (replies.is_answered)
            await(points, Code::points_taken, time_to_take_points, after_points, then);
        else
            give_up(then);
    };
    await(command(announcement), Code::points_awaited, time_to_take_points, after_announcement, now);
}

} // namespace idisp::nextion
