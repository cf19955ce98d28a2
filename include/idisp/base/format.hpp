#pragma once

// fmt 11 renamed its light header.
#if __has_include(<fmt/base.h>)
#include <fmt/base.h>
#else
#include <fmt/core.h>
#endif

#include <string>

namespace idisp {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

/// Does what fmt::format does, and checks the pattern at compile time in the same way. fmt is used header-only, and
/// calling it directly would compile all of its formatting code again in every file, at three seconds each.
template <typename... Values>
std::string format_text(fmt::format_string<Values...> pattern, Values&&... values) {
    if constexpr (requires { pattern.get(); }) // since fmt 10
        return format_arguments(pattern.get(), fmt::make_format_args(values...));
    else
        return format_arguments(pattern, fmt::make_format_args(values...));
}

} // namespace idisp
