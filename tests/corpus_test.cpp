#include "fuzz/targets.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

TEST_SUITE("corpus") {

    TEST_CASE("every fuzz target keeps its promises on its seeds and on what fuzzing has found") {
        for (const auto& target : fuzz::targets()) {
            const os::Path folder = IDISP_SOURCE_DIR "/tests/fuzz/corpus/" + target.first;
            INFO(folder);
            CHECK(!os::list_folder(folder).empty());
            for (const std::string& name : os::list_folder(folder)) {
                INFO(name);
                CHECK_NOTHROW(
                    fuzz::run(target.second, os::read_file(os::join_path(folder, name), std::size_t{1} << 20)));
            }
        }
    }
}

} // namespace
} // namespace idisp::test
