#include "idisp/image/encode.hpp"
#include "idisp/image/formats.hpp"
#include "support.hpp"

#include <stb_image_write.h>
#include <zlib.h>

namespace idisp::test {
namespace {

constexpr Rgba red{255, 0, 0, 255};
constexpr Rgba green{0, 255, 0, 255};
constexpr Rgba blue{0, 0, 255, 255};

/// Red, green, blue, black and white by their letters, "." for transparent and "/" between rows.
std::string spelt(const Image& image) {
    std::string text;
    for (int y = 0; y < image.height(); ++y) {
        text += y > 0 ? "/" : "";
        for (int x = 0; x < image.width(); ++x) {
            const Rgba p = image.at(x, y);
            text += p.a == 0     ? '.'
                    : p == red   ? 'r'
                    : p == green ? 'g'
                    : p == blue  ? 'b'
                    : p == black ? 'k'
                    : p == white ? 'w'
                                 : '?';
        }
    }
    return text;
}

struct Bmp {
    int header = 40;
    Size size{3, 2};
    int bits = 24;
    int compression = 0;
    std::string table; ///< Masks, the rest of a long header, the palette and any gap.
    std::string pixels;

    [[nodiscard]] Bytes file() const {
        Bytes info;
        const auto put = [](Bytes& to, std::int64_t value, std::size_t width) {
            append_number(to, static_cast<std::uint64_t>(value), width, ByteOrder::little);
        };
        put(info, header, 4);
        put(info, size.width, header == 12 ? 2 : 4);
        put(info, size.height, header == 12 ? 2 : 4);
        put(info, 1, 2);
        put(info, bits, 2);
        put(info, compression, 4);
        info.resize(static_cast<std::size_t>(std::min(header, 40)));
        append(info, hex(table));
        Bytes bytes = to_bytes("BM");
        put(bytes, 14 + count_of(info) + count_of(hex(pixels)), 8);
        put(bytes, 14 + count_of(info), 4);
        append(bytes, info);
        append(bytes, hex(pixels));
        return bytes;
    }
};

constexpr const char* palette = "0000FF00 00FF0000 FF000000";

Bytes with_chunk(Bytes png, std::string_view type, ByteView body) {
    constexpr std::ptrdiff_t after_header = 33;
    Bytes chunk;
    append_number(chunk, body.size(), 4, ByteOrder::big);
    append(chunk, as_bytes(type));
    append(chunk, body);
    append_number(chunk, crc32_z(0, &chunk[4], chunk.size() - 4), 4, ByteOrder::big);
    png.insert(png.begin() + after_header, chunk.begin(), chunk.end());
    return png;
}

Bytes exif(int orientation) {
    return hex(format_text("4D4D002A 00000008 0001 0112 0003 00000001 {:04X}0000 00000000", orientation));
}

Image sample() {
    return {{3, 2}, {red, green, blue, black, white, red}};
}

std::string refusal(const Bytes& file) {
    return error_of([&] { decode_image(file); });
}

TEST_SUITE("decode") {

    TEST_CASE("every kind of BMP gives the same picture") {
        const std::vector<Bmp> kinds{
            {40, {3, 2}, 24, 0, "", "FF0000 FF0000 0000FF 000000  0000FF 00FF00 FF0000 000000"},
            {40, {3, -2}, 24, 0, "AABBCC", "0000FF 00FF00 FF0000 000000  FF0000 FF0000 0000FF 000000"},
            {12, {3, 2}, 8, 0, "0000FF 00FF00 FF0000", "02020000 00010200"},
            {16, {3, 2}, 4, 0, palette, "22000000 01200000"},
            {64, {3, 2}, 2, 0, repeated("00", 24) + palette, "A0000000 18000000"},
            {40, {3, 2}, 8, 1, palette, "0202 0100 0000  0003 00010200 0001"},
            {40, {3, 2}, 8, 1, palette, "0202 0200 0000  0100 0101 0102 0100 0000 0001"}, // with the rows' padding
            {40, {3, 2}, 4, 2, palette, "0222 0100 0000  0003 0120 0001"},
            {40, {3, 2}, 16, 0, "", "1F00 1F00 007C 0000  007C E003 1F00 0000"},
            {40, {3, 2}, 16, 3, "00F80000 E0070000 1F000000", "1F00 1F00 00F8 0000  00F8 E007 1F00 0000"},
            {40, {3, 2}, 32, 0, "", "FF000000 FF000000 0000FF00  0000FF00 00FF0000 FF000000"},
            {56,
             {3, 2},
             32,
             3,
             "FF000000 00FF0000 0000FF00 000000FF",
             "0000FFFF 0000FFFF FF0000FF  FF0000FF 00FF00FF 0000FFFF"},
            {124, {3, 2}, 24, 0, repeated("00", 84), "FF0000 FF0000 0000FF 000000  0000FF 00FF00 FF0000 000000"},
        };
        for (const Bmp& kind : kinds) {
            INFO("header ", kind.header, ", bits ", kind.bits, ", compression ", kind.compression);
            Bytes file = kind.file();
            CHECK(spelt(decode_image(file)) == "rgb/bbr");
            for (file.pop_back(); file.size() > 2; file.pop_back())
                CHECK(refusal(file) == "2: damaged BMP: the file is cut short | copy or export the image again");
        }
        CHECK(spelt(decode_image(Bmp{40, {3, 2}, 1, 0, "00000000 FFFFFF00", "A0000000 40000000"}.file())) == "kwk/wkw");
    }

    TEST_CASE("a BMP that was written without its last padding or end mark is whole") {
        CHECK(spelt(decode_image(Bmp{40, {1, 1}, 24, 0, "", "0000FF"}.file())) == "r");
        CHECK(spelt(decode_image(Bmp{40, {2, 1}, 8, 1, palette, "0201"}.file())) == "gg");
    }

    TEST_CASE("BMP transparency: alpha, and what runs skip") {
        CHECK(spelt(decode_image(Bmp{40, {2, 1}, 32, 0, "", "0000FFFF 0000FF00"}.file())) == "r.");
        CHECK(spelt(decode_image(Bmp{40, {3, 2}, 8, 1, palette, "0100 0002 0101 0101 0001"}.file())) == "..g/r..");
    }

    TEST_CASE("a BMP that cannot be right is refused") {
        CHECK(contains(refusal(Bmp{40, {1, 1}, 8, 0, palette, "07000000"}.file()),
                       "a pixel has colour 7 of a palette of 3"));
        CHECK(contains(refusal(Bmp{40, {3, 2}, 8, 1, palette, "FF00 0001"}.file()),
                       "a run goes past the end of its row"));
        CHECK(contains(refusal(Bmp{40, {1, 1}, 7, 0, "", "00000000"}.file()), "7 bits a pixel"));
        CHECK(refusal(Bmp{40, {10001, 10000}, 8, 1, palette, "0001"}.file()) ==
              "2: 10001x10000 is above the limit of 100 megapixels | make it smaller in an image editor first");
    }

    TEST_CASE("any flipped bit or cut in a PNG is refused") {
        const Bytes whole = encode_png(sample());
        CHECK(decode_image(whole) == sample());
        for (std::size_t at = 0; at < whole.size(); ++at) {
            Bytes flipped = whole;
            flipped[at] ^= 0x10;
            CHECK(refusal(flipped).starts_with("2: "));
            CHECK(refusal(to_bytes(ByteView(whole).first(at))).starts_with("2: "));
        }
    }

    TEST_CASE("a small PNG cannot inflate to a huge one") {
        const Bytes zeros(1'000'000);
        Bytes packed(zeros.size());
        uLongf size = packed.size();
        compress(packed.data(), &size, zeros.data(), zeros.size());
        CHECK(contains(refusal(with_chunk(encode_png(sample()), "IDAT", ByteView(packed).first(size))),
                       "far more data than its size needs"));
    }

    TEST_CASE("EXIF orientation in a PNG") {
        const Words upright{"rgb/kwr", "bgr/rwk", "rwk/bgr", "kwr/rgb", "rk/gw/br", "kr/wg/rb", "rb/wg/kr", "br/gw/rk"};
        for (int code = 1; code <= 8; ++code)
            CHECK(spelt(decode_image(with_chunk(encode_png(sample()), "eXIf", exif(code)))) ==
                  upright.at(static_cast<std::size_t>(code - 1)));
        CHECK(exif_orientation(hex("49492A00 08000000 0100 1201 0300 01000000 06000000")) == Orientation::right_top);
        CHECK(exif_orientation(hex("49492A00 FFFFFFFF")) == Orientation::top_left);
    }

    TEST_CASE("a JPEG is turned upright, and refused when cut") {
        Image source({32, 16}, white);
        source.fill({0, 0, 16, 16}, black);
        Bytes file;
        const auto collect = [](void* to, void* data, int size) {
            append(*static_cast<Bytes*>(to), {static_cast<std::uint8_t*>(data), static_cast<std::size_t>(size)});
        };
        stbi_write_jpg_to_func(collect, &file, 32, 16, 4, source.pixels().data(), 95);
        Bytes segment = hex("FFE1 0022 457869660000");
        append(segment, exif(6));
        file.insert(file.begin() + 2, segment.begin(), segment.end());

        const Image image = decode_image(file);
        CHECK(to_text(image.size()) == "16x32");
        CHECK((image.at(8, 4).r < 10 && image.at(8, 28).r > 245));
        file.resize(file.size() - 6);
        CHECK(refusal(file) == "2: damaged JPEG: the file is cut short | copy or export the image again");
    }

    TEST_CASE("the frames of a GIF are put together by their disposal") {
        const auto frame = [](int disposal, int x, int color) { // one pixel: a clear code, its index, the end code
            return format_text("21F904{:02X}0500 0000  2C {:02X}00 0000 0100 0100 00  02 02 {:02X}01 00", disposal << 2,
                               x, 0x44 | color << 3);
        };
        const Bytes file = hex("474946383961 0300 0100 81 00 00  FF0000 00FF00 0000FF 000000" + frame(1, 0, 0) +
                               frame(3, 0, 1) + frame(2, 1, 2) + frame(1, 2, 1) + "3B");
        Words frames;
        decode_gif(file, [&](const Image& image, Duration delay) {
            frames.push_back(spelt(image));
            return delay == 50ms;
        });
        CHECK(join(frames, " ") == "r.. g.. rb. r.g");
        CHECK(spelt(decode_image(file)) == "r..");
        CHECK(contains(refusal(to_bytes(ByteView(file).first(file.size() - 1))), "damaged GIF: the file is cut short"));
    }

    TEST_CASE("content decides the format, and errors name the file") {
        Folder folder;
        CHECK(load_image(folder.write("really-png.bmp", encode_png(sample()))) == sample());
        const os::Path text = folder.write("a.png", as_bytes("<svg/>"));
        CHECK(error_of([&] { load_image(text); }) ==
              "2: " + text + ": not a PNG, BMP, JPEG or GIF image | export it as PNG");
    }
}

} // namespace
} // namespace idisp::test
