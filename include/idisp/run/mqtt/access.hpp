#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/file_record.hpp"

namespace idisp::mqtt {

/// 23 letters and digits, which every broker must accept.
std::string random_client_id();

/// All that it takes to connect to a broker.
struct Access {
    std::string host;
    std::uint16_t port = 0;
    bool uses_tls = false;
    std::string user = {};
    std::optional<std::string> password = {};
    std::optional<os::Path> authority = {}; ///< A file of certificates to trust, in place of the system's.
    std::string client_id = random_client_id();
    std::string status_topic = {}; ///< If there is one, the last will is a retained "offline" on it.

    /// For messages: "the broker at pi:1883".
    [[nodiscard]] std::string name() const;
    /// The same for the usual spellings of one address.
    [[nodiscard]] std::string key() const;
};

/// Reads `mqtt[s]://[USER@]HOST[:PORT]`. Its errors never repeat the text, which may hold a password.
Access parse_address(std::string_view address);

/// The first line of the file.
std::string read_password(const os::Path& path);
/// Throws unless the file has a certificate.
void check_authority(const os::Path& path);

} // namespace idisp::mqtt
