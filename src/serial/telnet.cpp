#include "idisp/serial/telnet.hpp"

#include "idisp/base/bytes.hpp"

#include <utility>

namespace idisp::telnet {
namespace {

constexpr std::uint8_t command_mark = 255;
constexpr std::uint8_t verb_dont = 254;
constexpr std::uint8_t verb_do = 253;
constexpr std::uint8_t verb_wont = 252;
constexpr std::uint8_t verb_will = 251;
constexpr std::uint8_t subnegotiation_start = 250;
constexpr std::uint8_t subnegotiation_end = 240;

/// The server answers a setting under its number plus this.
constexpr std::uint8_t answer_offset = 100;
/// The option, the setting and a baud rate. Longer ones, such as a server's signature, are of no use here.
constexpr std::size_t longest_answer = 6;

bool is_wanted(Option option) {
    return option == Option::binary || option == Option::suppress_go_ahead || option == Option::com_port;
}

} // namespace

Bytes escape(ByteView data) {
    Bytes escaped;
    for (const std::uint8_t byte : data)
        escaped.insert(escaped.end(), byte == command_mark ? 2 : 1, byte);
    return escaped;
}

bool is_greeting(ByteView bytes) {
    return bytes.size() >= 3 && bytes[0] == command_mark && (bytes[1] == verb_will || bytes[1] == verb_do);
}

Codec::Codec() {
    for (const Option option : {Option::binary, Option::suppress_go_ahead}) {
        say_once(verb_will, option);
        say_once(verb_do, option);
    }
    say_once(verb_will, Option::com_port);
}

Bytes Codec::feed(ByteView bytes) {
    Bytes data;
    for (const std::uint8_t byte : bytes) {
        switch (state_) {
        case State::data:
            if (byte == command_mark)
                state_ = State::command;
            else
                data.push_back(byte);
            break;
        case State::command:
            take_command(byte, data);
            break;
        case State::option:
            state_ = State::data;
            take_option(static_cast<Option>(byte));
            break;
        case State::subnegotiation:
            if (byte == command_mark)
                state_ = State::command_in_subnegotiation;
            else if (subnegotiation_.size() <= longest_answer)
                subnegotiation_.push_back(byte);
            break;
        case State::command_in_subnegotiation:
            state_ = byte == command_mark ? State::subnegotiation : State::data;
            if (byte == subnegotiation_end)
                take_subnegotiation();
            else if (subnegotiation_.size() <= longest_answer)
                subnegotiation_.push_back(byte);
            break;
        }
    }
    return data;
}

void Codec::take_command(std::uint8_t byte, Bytes& data) {
    state_ = State::data;
    if (byte == command_mark) {
        data.push_back(byte);
    } else if (byte == subnegotiation_start) {
        subnegotiation_.clear();
        state_ = State::subnegotiation;
    } else if (byte >= verb_will) {
        verb_ = byte;
        state_ = State::option;
    }
}

void Codec::take_option(Option option) {
    if (verb_ == verb_will)
        say_once(is_wanted(option) ? verb_do : verb_dont, option);
    if (verb_ == verb_do)
        say_once(is_wanted(option) ? verb_will : verb_wont, option);
    if (verb_ == verb_do || verb_ == verb_dont)
        agreed_[option] = verb_ == verb_do;
}

void Codec::take_subnegotiation() {
    constexpr std::size_t header = 2;
    const Bytes& bytes = subnegotiation_;
    if (bytes.size() <= header || bytes.size() > longest_answer)
        return;
    if (bytes[0] != number_of(Option::com_port) || bytes[1] < answer_offset)
        return;
    const auto setting = static_cast<Setting>(bytes[1] - answer_offset);
    answers_[setting] = static_cast<std::uint32_t>(read_number(bytes, header, bytes.size() - header, ByteOrder::big));
}

/// Two ends that each answered every answer would never stop.
void Codec::say_once(std::uint8_t verb, Option option) {
    if (said_.emplace(verb, option).second)
        append(output_, Bytes{command_mark, verb, static_cast<std::uint8_t>(option)});
}

Bytes Codec::take_output() {
    return std::exchange(output_, {});
}

std::optional<bool> Codec::agrees_to(Option option) const {
    const auto found = agreed_.find(option);
    return found != agreed_.end() ? std::optional(found->second) : std::nullopt;
}

void Codec::request(Setting setting, std::uint32_t value) {
    answers_.erase(setting);
    Bytes number;
    append_number(number, value, setting == Setting::baud ? 4 : 1, ByteOrder::big);
    append(output_, Bytes{command_mark, subnegotiation_start});
    append(output_, Bytes{static_cast<std::uint8_t>(Option::com_port), static_cast<std::uint8_t>(setting)});
    append(output_, escape(number));
    append(output_, Bytes{command_mark, subnegotiation_end});
}

std::optional<std::uint32_t> Codec::answer_to(Setting setting) const {
    const auto found = answers_.find(setting);
    return found != answers_.end() ? std::optional(found->second) : std::nullopt;
}

} // namespace idisp::telnet
