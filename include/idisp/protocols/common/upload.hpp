#pragma once

#include "idisp/serial/port.hpp"

#include <functional>

/// Putting a file from the vendor's editor on a display.
namespace idisp::protocols {

struct UploadOptions {
    Baud baud = Baud::standard; ///< That of the port.
    std::optional<Baud> highest_baud = {};
    Duration lag{};          ///< What a network adds to each reply.
    bool is_forced = false;  ///< It is sent even if the display is not found, or is of another model.
    bool is_dry_run = false; ///< Only the display is checked.
    std::function<void(const std::string& activity, double fraction, Duration left)> progress = [](auto&&...) {};
    std::function<void()> throw_if_stopped = [] {};
};

struct UploadResult {
    std::string model = {};
    std::size_t bytes = 0; ///< A display may skip what it has already.
    Baud baud = Baud::standard;
    std::optional<Baud> project_baud = {}; ///< At which the display answers with its new project.
};

struct Uploader {
    std::string_view suffix;
    std::size_t largest_file = 0;
    /// Throws unless the file is whole.
    void (*check)(ByteView file) = nullptr;
    UploadResult (*upload)(ByteView file, Port& port, const Clock& clock, const UploadOptions& options) = nullptr;
};

} // namespace idisp::protocols
