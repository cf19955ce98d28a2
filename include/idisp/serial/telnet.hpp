#pragma once

#include "idisp/base/types.hpp"

#include <map>
#include <set>

/// Telnet with the com port option of RFC 2217, as a client speaks it. It does no input or output.
namespace idisp::telnet {

enum class Option : std::uint8_t { binary = 0, suppress_go_ahead = 3, com_port = 44 };
enum class Setting : std::uint8_t { baud = 1, data_bits = 2, parity = 3, stop_bits = 4, control = 5, purge = 12 };

/// Data as it goes on the connection.
Bytes escape(ByteView data);

/// Whether these are the first bytes of a Telnet server.
bool is_greeting(ByteView bytes);

class Codec {
public:
    /// Asks for the three options.
    Codec();

    /// Takes what has come from the server, in pieces of any size, and returns the data in it.
    Bytes feed(ByteView bytes);
    /// The requests and answers that are to be sent.
    Bytes take_output();

    /// No value until the server has said.
    [[nodiscard]] std::optional<bool> agrees_to(Option option) const;

    void request(Setting setting, std::uint32_t value);
    /// What the server has set. No value until it has answered the last request.
    [[nodiscard]] std::optional<std::uint32_t> answer_to(Setting setting) const;

private:
    enum class State : std::uint8_t { data, command, option, subnegotiation, command_in_subnegotiation };

    void take_command(std::uint8_t byte, Bytes& data);
    void take_option(Option option);
    void take_subnegotiation();
    void say_once(std::uint8_t verb, Option option);

    State state_ = State::data;
    std::uint8_t verb_ = 0;
    Bytes subnegotiation_;
    Bytes output_;
    std::set<std::pair<std::uint8_t, Option>> said_;
    std::map<Option, bool> agreed_;
    std::map<Setting, std::uint32_t> answers_;
};

} // namespace idisp::telnet
