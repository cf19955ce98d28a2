#pragma once

#include "idisp/protocols/common/request.hpp"
#include "idisp/protocols/nextion/frames.hpp"

/// From places and requests to commands.
namespace idisp::nextion {

constexpr int highest_page = 254;

/// An attribute of a component, such as home.t0.txt.
struct Component {
    std::string page; ///< Empty for the page that is shown.
    std::string name;
    std::string attribute;

    /// Without an attribute, a text has txt and a number val. Throws unless every part is a name.
    static Component parse(std::string_view spelt, bool is_text);
    [[nodiscard]] std::string wire_name() const;
    /// The same, without txt or val.
    [[nodiscard]] std::string spelling() const;
};

/// Reads PAGE:ID, or with `has_channel` PAGE:ID:CHANNEL.
std::vector<int> parse_numbers(std::string_view spelt, bool has_channel);

/// A graph's points come in frames of their own, each behind its `addt`. Every other request is one command.
std::vector<Bytes> encode(const protocols::Request& request, const Charset& charset);

/// The commands that make a display say what it is, whatever state it is in.
Bytes greeting();
/// Takes the first command off the frames, and returns it without its terminator.
std::string take_command(ByteView& frames);

/// A command that sets a variable.
struct Assignment {
    std::string variable;
    Bytes reply; ///< What `get` answers when it has worked.

    /// Takes what `encode` has made.
    static Assignment in(ByteView command);
};

} // namespace idisp::nextion
