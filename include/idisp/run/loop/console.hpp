#pragma once

#include "idisp/base/error.hpp"
#include "idisp/os/descriptor.hpp"

namespace idisp::run {

/// What the loop prints through. None of this may wait for a reader.
class Console {
public:
    virtual ~Console() = default;

    virtual void print(std::string_view text) = 0;
    virtual void note(std::string_view message) = 0;
    virtual void warn(std::string_view message) = 0;
    /// An error that does not end the command.
    virtual void complain(const Error& error) = 0;

    /// Writes what the readers have room for.
    virtual void write_some() = 0;
    /// Whether all that was printed is out.
    virtual bool is_written() = 0;
    virtual void watch(os::Waiter& waiter) = 0;
};

} // namespace idisp::run
