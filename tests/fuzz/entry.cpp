#include "fuzz/targets.hpp"
#include "idisp/os/descriptor.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto target = idisp::fuzz::targets().at(idisp::os::variable("IDISP_FUZZ_TARGET").value_or(""));
    idisp::fuzz::run(target, {data, size});
    return 0;
}
