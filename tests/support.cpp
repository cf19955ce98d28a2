#include "support.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/image/encode.hpp"

#include <filesystem>

#include <unistd.h>

namespace idisp::test {

std::string error_of(const std::function<void()>& job) {
    try {
        job();
    } catch (const Error& error) {
        return format_text("{}: {} | {}", number_of(error.status()), error.what(), error.hint());
    }
    return "no error";
}

int Random::between(int low, int high) {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15; // SplitMix64
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return low + static_cast<int>((mixed ^ mixed >> 31) % static_cast<std::uint64_t>(high - low + 1));
}

Bytes Random::bytes(int count) {
    Bytes result(static_cast<std::size_t>(count));
    for (std::uint8_t& byte : result)
        byte = low_byte(between(0, 255));
    return result;
}

Bitmap Random::bitmap(Size size) {
    return Bitmap(size).map([this](Rgb565) { return static_cast<Rgb565>(between(2, 65535)); });
}

std::vector<ByteView> Random::pieces(ByteView data) {
    std::vector<ByteView> result;
    const int longest = between(1, 40);
    for (; !data.empty(); data = data.subspan(result.back().size()))
        result.push_back(data.first(static_cast<std::size_t>(between(1, std::min(longest, count_of(data))))));
    return result;
}

Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

os::Path Folder::write(const std::string& name, ByteView bytes) {
    os::Path file = os::join_path(path_, name);
    os::make_folders(os::folder_of(file));
    os::write_file(file, bytes);
    return file;
}

os::Path Folder::write(const std::string& name, const Bitmap& picture) {
    return write(name, encode_png(to_image(picture)));
}

Bytes hex(std::string_view digits) {
    const auto bytes = from_hex(digits);
    REQUIRE(bytes.has_value());
    return bytes.value_or(Bytes());
}

std::string repeated(std::string_view text, int count) {
    std::string result;
    for (int i = 0; i < count; ++i)
        result += text;
    return result;
}

std::string unused_port_name() {
    static int count = 0;
    return format_text("socket://test-{}-{}.invalid:1", ::getpid(), ++count);
}

} // namespace idisp::test
