#include "idisp/serial/address.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/access.hpp"

#include <xxhash.h>

#include <algorithm>

namespace idisp {
namespace {

Error wrong_address(const std::string& port, std::string_view fault) {
    return bad_input(format_text("the port {} {}", quote(port), fault),
                     "write it as socket://HOST:NUMBER or rfc2217://HOST:NUMBER, and an IPv6 address in [ ]");
}

/// pyserial's options only tune its own code. They are passed over, so that one address serves both.
void check_options(const std::string& port, std::string_view options) {
    const Words known{"", "logging", "ign_set_control", "poll_modem", "timeout"};
    for (const std::string& option : split(options, '&')) {
        const std::string name = option.substr(0, option.find('='));
        if (std::find(known.begin(), known.end(), name) == known.end())
            throw wrong_address(port, "has the unknown option " + quote(name));
    }
}

} // namespace

std::optional<std::string> host_in(std::string_view text) {
    const bool is_ipv6 = text.starts_with('[') && text.ends_with(']');
    const std::string_view host = is_ipv6 ? text.substr(1, text.size() - 2) : text;
    if (host.empty() || host.find_first_of(is_ipv6 ? "[]/@ " : "[]/@ :") != std::string_view::npos)
        return std::nullopt;
    return std::string(host);
}

bool NetworkAddress::is_on_this_computer() const {
    return lower_case(host) == "localhost" || host == "127.0.0.1" || host == "::1";
}

std::optional<NetworkAddress> network_address(const std::string& port) {
    constexpr std::string_view separator = "://";
    const std::size_t scheme_end = port.find(separator);
    const std::string scheme = lower_case(port.substr(0, scheme_end));
    if (scheme_end == std::string::npos || (scheme != "socket" && scheme != "rfc2217"))
        return std::nullopt;

    std::string_view rest = std::string_view(port).substr(scheme_end + separator.size());
    if (const std::size_t mark = rest.find('?'); mark != std::string_view::npos) {
        check_options(port, rest.substr(mark + 1));
        rest = rest.substr(0, mark);
    }
    if (rest.ends_with('/'))
        rest.remove_suffix(1);
    const std::size_t colon = rest.rfind(':');
    const std::int64_t number = colon == std::string_view::npos ? 0 : to_integer(rest.substr(colon + 1)).value_or(0);
    if (number < 1 || number > 65535)
        throw wrong_address(port, "has no number from 1 to 65535 at its end");
    const std::optional<std::string> host = host_in(rest.substr(0, colon));
    if (!host)
        throw wrong_address(port, "names no host");
    return NetworkAddress{.scheme = scheme == "socket" ? NetworkScheme::socket : NetworkScheme::rfc2217,
                          .host = *host,
                          .port = static_cast<std::uint16_t>(number)};
}

std::string port_key(const std::string& port) {
    const auto address = network_address(port);
    if (!address)
        return os::device_key(port);
    const std::string host = address->is_on_this_computer() ? "localhost" : lower_case(address->host);
    return format_text("tcp-{:x}-{}", XXH64(host.data(), host.size(), 0),
                       address->port); // short enough to name a socket
}

bool is_same_port(const std::string& one, const std::string& other) {
    if (network_address(one) || network_address(other))
        return port_key(one) == port_key(other);
    return os::absolute_path(one) == os::absolute_path(other);
}

bool peer_may_use_port(os::Handle connection, const std::string& port) {
    const std::optional<os::User> user = os::peer_user(connection);
    if (!user)
        return false;
    if (user->is_root_or_self())
        return true;
    return network_address(port) ? user->is_in("dialout") : user->may_read_and_write(port);
}

std::string way_to(const std::string& port) {
    const auto address = network_address(port);
    return address ? "the network and the serial server on " + address->host : "the cable";
}

} // namespace idisp
