#include "idisp/run/mqtt/access.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"
#include "idisp/serial/address.hpp"

#include <random>

namespace idisp::mqtt {
namespace {

constexpr std::size_t largest_file = std::size_t{4} << 20;

Error wrong_address(std::string_view fault) {
    return bad_input(format_text("the broker's address {}", fault),
                     "write it as mqtt://HOST or mqtts://USER@HOST:PORT, and an IPv6 address in [ ]");
}

/// Replaces escapes such as %40.
std::string unescaped(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const Bytes escaped = text.starts_with('%') ? from_hex(text.substr(1, 2)).value_or(Bytes()) : Bytes();
        if (escaped.empty()) {
            plain += text.front();
            text.remove_prefix(1);
        } else {
            plain += as_text(escaped);
            text.remove_prefix(3);
        }
    }
    return plain;
}

std::string user_in(std::string_view text) {
    if (contains(text, ":"))
        throw bad_input("the broker's address has a password in it, where every user of this computer can see it",
                        "put it in IDISP_MQTT_PASSWORD, or in the file of --mqtt-password-file");
    std::string user = unescaped(text);
    if (user.empty() || printable(user) != user)
        throw wrong_address("has no user's name in front of its @");
    return user;
}

} // namespace

std::string random_client_id() {
    std::random_device random;
    return format_text("idisp{:09x}{:09x}", random(), random());
}

std::string Access::key() const {
    const bool is_this_computer = host == "127.0.0.1" || host == "::1";
    return format_text("{}:{}", is_this_computer ? "localhost" : lower_case(host), port);
}

std::string Access::name() const {
    return format_text("the broker at {}:{}", contains(host, ":") ? "[" + host + "]" : host, port);
}

Access parse_address(std::string_view address) {
    std::string_view rest = trim(address);
    const bool uses_tls = lower_case(rest).starts_with("mqtts://");
    if (!uses_tls && !lower_case(rest).starts_with("mqtt://"))
        throw wrong_address("does not start with mqtt:// or mqtts://");
    rest.remove_prefix(rest.find('/') + 2);
    if (rest.ends_with('/'))
        rest.remove_suffix(1);

    Access access{.host = "", .port = uses_tls ? std::uint16_t{8883} : std::uint16_t{1883}, .uses_tls = uses_tls};
    if (const std::size_t at = rest.rfind('@'); at != std::string_view::npos) {
        access.user = user_in(rest.substr(0, at));
        rest.remove_prefix(at + 1);
    }
    if (const std::size_t colon = rest.rfind(':'); colon != std::string_view::npos && !rest.ends_with(']')) {
        const std::int64_t port = to_integer(rest.substr(colon + 1)).value_or(0);
        if (port < 1 || port > 65535)
            throw wrong_address("has no port from 1 to 65535 after its colon");
        access.port = static_cast<std::uint16_t>(port);
        rest = rest.substr(0, colon);
    }
    const std::optional<std::string> host = host_in(rest);
    if (!host)
        throw wrong_address("names no host");
    access.host = *host;
    return access;
}

std::string read_password(const os::Path& path) {
    const std::string text = decode_text_file(os::read_file(path, largest_file));
    std::string password = text.substr(0, text.find_first_of("\r\n"));
    if (password.empty())
        throw bad_input(format_text("{} has no password", path), "write it on the file's first line");
    if (!is_utf8(password))
        throw bad_input(format_text("line 1 of {} is not UTF-8", path), std::string(hint_to_convert));
    return password;
}

void check_authority(const os::Path& path) {
    os::refuse_special_file(path);
    if (!contains(as_text(os::read_file(path, largest_file)), "CERTIFICATE-----"))
        throw bad_input(format_text("{} has no certificate in PEM form", path),
                        "give the authority's .crt or .pem file; openssl x509 -inform der converts a binary one");
}

} // namespace idisp::mqtt
