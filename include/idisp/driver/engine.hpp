#pragma once

#include "idisp/base/asset.hpp"
#include "idisp/driver/driver.hpp"

namespace idisp::driver {

/// The files of src/driver/c, by their paths in it.
std::span<const Asset> engine_files();

/// What takes the place of the engine's three stand-ins.
struct Generated {
    std::string names;
    std::string common_tables;
    std::string tables;
};

/// What C names start with, in lower case and without the underscore. Throws if the file's name gives none.
std::string prefix_for(const Options& options);

/// Joins an engine's files into one header and one source. `main_file` is its path, such as "framed/topway.c".
Driver assemble(const std::string& main_file, const Generated& generated, const Options& options);

} // namespace idisp::driver
