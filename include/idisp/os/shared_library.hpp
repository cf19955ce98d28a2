#pragma once

#include <string_view>

namespace idisp::os {

/// A library that is loaded when it is first needed, because linking it would slow the start of every command. It stays
/// loaded until the program ends.
class SharedLibrary {
public:
    /// For libraqm.so.0, the name is "libraqm" and the version "0". Throws an error that says what it is for.
    SharedLibrary(std::string_view name, std::string_view version, std::string_view purpose);

    /// Also finds the functions of the libraries that this one needs.
    template <typename Function>
    Function* find(const char* name) const {
        return reinterpret_cast<Function*>(address_of(name));
    }

private:
    void* address_of(const char* name) const;

    void* handle_;
};

} // namespace idisp::os

/// Declares a member that has the name and the type of a function in the library's public header.
// NOLINTNEXTLINE(bugprone-macro-parentheses): the name is declared here
#define IDISP_FUNCTION_OF(library, name) decltype(&::name) name = (library).find<decltype(::name)>(#name)
