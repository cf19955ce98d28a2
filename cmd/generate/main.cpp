#include "generate/generate.hpp"
#include "idisp/layout/read/keys.hpp"
#include "idisp/protocols/table.hpp"

#include <cstdio>

int main(int count, char** words) {
    using namespace idisp;
    try {
        if (count != 2)
            throw bad_input("usage: idisp-generate FOLDER");
        std::vector<cli::Generated> files = cli::man_pages();
        for (cli::Generated& file : cli::completions())
            files.push_back(std::move(file));
        files.push_back({"docs/layout.schema.json", to_bytes(layout::schema_text())});
        files.push_back(
            {"docs/names.schema.json",
             to_bytes(layout::names_schema_text(protocols::protocol_names(&protocols::ProtocolInfo::has_names)))});
        for (const cli::Generated& file : files) {
            const os::Path path = os::join_path(words[1], file.path);
            os::make_folders(os::folder_of(path));
            os::write_file(path, file.bytes);
        }
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "idisp-generate: %s\n", error.what());
        return 2;
    }
}
