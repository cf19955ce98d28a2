#include "idisp/os/access.hpp"

#include "idisp/base/format.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace idisp::os {

std::string device_key(const Path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || !S_ISCHR(status.st_mode))
        return {};
    if (::faccessat(AT_FDCWD, path.c_str(), R_OK | W_OK, AT_EACCESS) != 0)
        return {};
    return format_text("{}-{}", status.st_dev, status.st_rdev); // containers have ptys of the same numbers
}

} // namespace idisp::os
