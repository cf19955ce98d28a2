#include "idisp/os/inheritance.hpp"

#include <fcntl.h>
#include <sys/socket.h>

namespace idisp::os {

std::unique_lock<std::mutex> lock_inheritance() {
    static std::mutex mutex;
    return std::unique_lock(mutex);
}

Descriptor keep_from_children(int number) {
    if (number >= 0)
        ::fcntl(number, F_SETFD, FD_CLOEXEC);
    return Descriptor(number);
}

Descriptor make_socket(int family) {
    const auto lock = lock_inheritance();
    return keep_from_children(::socket(family, SOCK_STREAM, 0));
}

} // namespace idisp::os
