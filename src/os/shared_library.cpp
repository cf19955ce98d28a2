#include "idisp/os/shared_library.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <dlfcn.h>

namespace idisp::os {
namespace {

void* load_library(std::string_view name, std::string_view version) {
#ifdef __APPLE__
    // macOS does not look in Homebrew's folders by itself.
    for (const char* folder : {"", "/usr/local/lib/", "/opt/homebrew/lib/"})
        if (void* handle =
                ::dlopen(format_text("{}{}.{}.dylib", folder, name, version).c_str(), RTLD_LAZY | RTLD_LOCAL))
            return handle;
    return nullptr;
#else
    return ::dlopen(format_text("{}.so.{}", name, version).c_str(), RTLD_LAZY | RTLD_LOCAL);
#endif
}

} // namespace

SharedLibrary::SharedLibrary(std::string_view name, std::string_view version, std::string_view purpose)
    : handle_(load_library(name, version)) {
    if (handle_ == nullptr)
        throw bad_input(format_text("{} needs a library that cannot be loaded: {}", purpose, ::dlerror()),
                        format_text("install it; on Debian: sudo apt install {}{}", name, version));
}

void* SharedLibrary::address_of(const char* name) const {
    void* address = ::dlsym(handle_, name);
    if (address == nullptr)
        throw bad_input(format_text("a library lacks the function {}", name), "update the system's libraries");
    return address;
}

} // namespace idisp::os
