#include "idisp/os/access.hpp"

#include "idisp/base/format.hpp"

#include <fcntl.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace idisp::os {

std::string device_key(const Path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || !S_ISCHR(status.st_mode))
        return {};
    if (::faccessat(AT_FDCWD, path.c_str(), R_OK | W_OK, AT_EACCESS) != 0)
        return {};
    return format_text("{}-{}", status.st_dev, status.st_rdev); // containers have ptys of the same numbers
}

bool User::is_in(unsigned group) const {
    return std::find(groups.begin(), groups.end(), group) != groups.end();
}

bool User::is_in(const char* group_name) const {
    group entry{};
    group* found = nullptr;
    std::vector<char> buffer(65536);
    ::getgrnam_r(group_name, &entry, buffer.data(), buffer.size(), &found);
    return found != nullptr && is_in(found->gr_gid);
}

bool User::is_root_or_self() const {
    return id == 0 || id == ::geteuid();
}

} // namespace idisp::os
