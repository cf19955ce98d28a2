// A program's own functions come before those of shared libraries, so libserialport calls the ones below when it looks
// at sysfs and at the modem lines. Each is defined under all of the names that it has in some build of glibc.
#include "fake_uart.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <string_view>

idisp::test::FakeUart& idisp::test::fake_uart() {
    static FakeUart state;
    return state;
}

namespace {

using idisp::test::fake_uart;

template <typename Function>
Function* real(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

bool in_sysfs(std::string_view path) {
    return path.starts_with("/sys/class/tty/");
}

/// Entries in sysfs are links, as this one is.
const char* path_to_stat(const char* path) {
    return in_sysfs(path) ? "/proc/self" : path;
}

std::string path_to_open(const std::string& path) {
    return in_sysfs(path) ? fake_uart().usb_folder + path.substr(path.rfind('/')) : path;
}

} // namespace

extern "C" {
int fake_lstat(const char* path, void* status) __asm__("lstat");
int fake_lstat64(const char* path, void* status) __asm__("lstat64");
int fake_lxstat(int version, const char* path, void* status) __asm__("__lxstat");
int fake_lxstat64(int version, const char* path, void* status) __asm__("__lxstat64");
ssize_t fake_readlink(const char* path, char* target, std::size_t size) __asm__("readlink");
ssize_t fake_readlink_chk(const char* path, char* target, std::size_t size, std::size_t) __asm__("__readlink_chk");
std::FILE* fake_fopen(const char* path, const char* mode) __asm__("fopen");
std::FILE* fake_fopen64(const char* path, const char* mode) __asm__("fopen64");
char* fake_realpath(const char* path, char* resolved) __asm__("realpath");
char* fake_realpath_chk(const char* path, char* resolved, std::size_t) __asm__("__realpath_chk");
int fake_ioctl(int handle, unsigned long request, ...) __asm__("ioctl");

int fake_lstat(const char* path, void* status) {
    return real<int(int, const char*, void*, int)>("fstatat")(AT_FDCWD, path_to_stat(path), status,
                                                              AT_SYMLINK_NOFOLLOW);
}

int fake_lstat64(const char* path, void* status) {
    return real<int(int, const char*, void*, int)>("fstatat64")(AT_FDCWD, path_to_stat(path), status,
                                                                AT_SYMLINK_NOFOLLOW);
}

int fake_lxstat(int /*version*/, const char* path, void* status) {
    return fake_lstat(path, status);
}

int fake_lxstat64(int /*version*/, const char* path, void* status) {
    return fake_lstat64(path, status);
}

ssize_t fake_readlink(const char* path, char* target, std::size_t size) {
    const std::string_view device =
        std::strstr(path, "ttyS") != nullptr ? "../../devices/pnp0/tty" : "../../devices/usb1/1-1/tty";
    return in_sysfs(path) ? static_cast<ssize_t>(device.copy(target, size)) : readlinkat(AT_FDCWD, path, target, size);
}

ssize_t fake_readlink_chk(const char* path, char* target, std::size_t size, std::size_t /*room*/) {
    return fake_readlink(path, target, size);
}

std::FILE* fake_fopen(const char* path, const char* mode) {
    return real<std::FILE*(const char*, const char*)>("fopen")(path_to_open(path).c_str(), mode);
}

std::FILE* fake_fopen64(const char* path, const char* mode) {
    return fake_fopen(path, mode);
}

/// 0.1.2 resolves a port's name, and the ports that the tests list do not exist.
char* fake_realpath(const char* path, char* resolved) {
    char* found = std::string_view(path).starts_with("/dev/tty") ? strdup(path) : canonicalize_file_name(path);
    if (found == nullptr || resolved == nullptr)
        return found;
    std::memcpy(resolved, found, std::strlen(found) + 1);
    std::free(found);
    return resolved;
}

char* fake_realpath_chk(const char* path, char* resolved, std::size_t /*room*/) {
    return fake_realpath(path, resolved);
}

int fake_ioctl(int handle, unsigned long request, ...) {
    std::va_list rest;
    va_start(rest, request);
    void* argument = va_arg(rest, void*);
    va_end(rest);
    if (request == TIOCMGET)
        *static_cast<int*>(argument) = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return real<int(int, unsigned long, ...)>("ioctl")(handle, request, argument);
}

sp_return sp_open(sp_port* port, sp_mode flags) {
    if (const sp_return result = real<sp_return(sp_port*, sp_mode)>("sp_open")(port, flags); result != SP_OK)
        return result;
    const bool newer = fake_uart().library == idisp::test::Libserialport::v0_1_2;
    int handle = -1;
    sp_get_port_handle(port, &handle);
    if (flock(handle, newer ? LOCK_EX | LOCK_NB : LOCK_UN) != 0)
        return SP_ERR_FAIL;
    fake_ioctl(handle, newer ? TIOCEXCL : TIOCNXCL, nullptr);
    termios settings{};
    tcgetattr(handle, &settings);
    settings.c_cflag = newer ? settings.c_cflag & ~tcflag_t{HUPCL} : settings.c_cflag | HUPCL;
    tcsetattr(handle, TCSANOW, &settings);
    return SP_OK;
}
}
