#pragma once

#include "idisp/base/asset.hpp"
#include "idisp/driver/driver.hpp"

namespace idisp::driver {

/// The files of src/driver/c and each protocol's driver.c, by their paths in src.
std::span<const Asset> engine_files();

/// The three files that the engine includes and lacks: names.h, common_tables.h and tables.h.
struct Generated {
    std::string names;
    std::string common_tables;
    std::string tables;
};

/// What C names start with, in lower case and without the underscore. Throws if the file's name gives none.
std::string prefix_for(const Options& options);

/// Joins `main_file` and the files that it includes from the `engine`'s folder into one header and one source.
Driver assemble(const std::string& main_file, const std::string& engine, const Generated& generated,
                const Options& options);

} // namespace idisp::driver
