#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/raster.hpp"
#include "idisp/os/files.hpp"

#include <doctest/doctest.h>

#include <functional>

namespace doctest {
template <>
struct StringMaker<std::string> {
    static String convert(const std::string& text) { return text.c_str(); }
};
} // namespace doctest

namespace idisp::test {

/// The longest tests do this many times fewer rounds under the sanitizers or an emulator, where they are very slow.
constexpr int thinning = IDISP_TEST_THINNING;

/// "status: cause | hint" of what `job` throws, or "no error".
std::string error_of(const std::function<void()>& job);

/// The same numbers for a seed with every standard library, which <random>'s distributions do not promise.
class Random {
public:
    explicit Random(int seed) : state_(static_cast<std::uint64_t>(seed)) {}

    int between(int low, int high);
    bool one_in(int n) { return between(1, n) == 1; }
    Bytes bytes(int count);

    /// Opaque, and exact in RGB565.
    Bitmap bitmap(Size size);

    /// The data in pieces of random length.
    std::vector<ByteView> pieces(ByteView data);

private:
    std::uint64_t state_;
};

/// A temporary folder that is removed with everything in it.
class Folder {
public:
    Folder() = default;
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    [[nodiscard]] const os::Path& path() const { return path_; }
    os::Path write(const std::string& name, ByteView bytes);
    os::Path write(const std::string& name, const Bitmap& picture);

private:
    os::Path path_ = os::make_temporary_folder();
};

Bytes hex(std::string_view digits);
std::string repeated(std::string_view text, int count);

/// An address that nothing ever connects to, and that no other test uses, for commands to meet under.
std::string unused_port_name();

} // namespace idisp::test
