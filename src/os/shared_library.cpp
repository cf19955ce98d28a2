#include "idisp/os/shared_library.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <dlfcn.h>

namespace idisp::os {

SharedLibrary::SharedLibrary(const char* file, const std::string& purpose, const std::string& package)
    : handle_(::dlopen(file, RTLD_LAZY | RTLD_LOCAL)) {
    if (handle_ == nullptr)
        throw bad_input(format_text("{} needs a library that cannot be loaded: {}", purpose, ::dlerror()),
                        format_text("install it; on Debian: sudo apt install {}", package));
}

void* SharedLibrary::address_of(const char* name) const {
    void* address = ::dlsym(handle_, name);
    if (address == nullptr)
        throw bad_input(format_text("a library lacks the function {}", name), "update the system's libraries");
    return address;
}

} // namespace idisp::os
