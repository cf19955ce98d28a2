#include "idisp/os/access.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/os/socket.hpp"

#include <linux/posix_acl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/xattr.h>

namespace idisp::os {
namespace {

constexpr unsigned read_and_write = ACL_READ | ACL_WRITE;

struct AccessRule {
    unsigned tag = 0;
    unsigned rights = 0;
    unsigned id = 0;
};

/// The file's access control list, through which a desktop gives a port to whoever is logged in, or else its mode.
std::vector<AccessRule> rules_of(const Path& path, const struct stat& status) {
    constexpr std::size_t header_size = 4;
    constexpr std::size_t rule_size = 8;
    Bytes list(4096);
    const ssize_t size = ::getxattr(path.c_str(), "system.posix_acl_access", list.data(), list.size());
    if (size <= 0)
        return {{ACL_USER_OBJ, status.st_mode >> 6}, {ACL_GROUP_OBJ, status.st_mode >> 3}, {ACL_OTHER, status.st_mode}};
    std::vector<AccessRule> rules;
    for (std::size_t at = header_size; at + rule_size <= static_cast<std::size_t>(size); at += rule_size)
        rules.push_back({.tag = read_u16(list, at, ByteOrder::little),
                         .rights = read_u16(list, at + 2, ByteOrder::little),
                         .id = read_u32(list, at + 4, ByteOrder::little)});
    return rules;
}

std::optional<ucred> peer_of(Handle connection) {
    ucred peer{};
    socklen_t size = sizeof peer;
    if (::getsockopt(number_of(connection), SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0)
        return std::nullopt;
    return peer;
}

std::vector<gid_t> groups_of_peer(Handle connection, gid_t first) {
    std::vector<gid_t> groups(65536);
    auto size = static_cast<socklen_t>(groups.size() * sizeof(gid_t));
    if (::getsockopt(number_of(connection), SOL_SOCKET, SO_PEERGROUPS, groups.data(), &size) != 0)
        size = 0;
    groups.resize(size / sizeof(gid_t));
    groups.push_back(first);
    return groups;
}

} // namespace

/// As the system decides it: a rule for the user counts, or else those for the user's groups, or else that for others.
bool User::may_read_and_write(const Path& path) const {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return false;
    const std::vector<AccessRule> rules = rules_of(path, status);
    unsigned mask = read_and_write;
    for (const AccessRule& rule : rules)
        if (rule.tag == ACL_MASK)
            mask &= rule.rights;
    bool is_in_a_group = false;
    for (const AccessRule& rule : rules) { // which come in that order
        const bool allows = (rule.rights & read_and_write) == read_and_write;
        const bool allows_masked = allows && mask == read_and_write;
        if (rule.tag == ACL_USER_OBJ && id == status.st_uid)
            return allows;
        if (rule.tag == ACL_USER && id == rule.id)
            return allows_masked;
        if (rule.tag == ACL_OTHER)
            return allows && !is_in_a_group;
        if (rule.tag != ACL_GROUP_OBJ && rule.tag != ACL_GROUP)
            continue;
        const gid_t group = rule.tag == ACL_GROUP ? rule.id : status.st_gid;
        const bool is_member = is_in(group);
        if (is_member && allows_masked)
            return true;
        is_in_a_group = is_in_a_group || is_member;
    }
    return false;
}

int peer_process(Handle connection) {
    return peer_of(connection).value_or(ucred()).pid;
}

std::optional<User> peer_user(Handle connection) {
    const auto peer = peer_of(connection);
    if (!peer)
        return std::nullopt;
    return User{.id = peer->uid, .groups = groups_of_peer(connection, peer->gid)};
}

} // namespace idisp::os
