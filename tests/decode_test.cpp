#include "idisp/base/bytes.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/image/formats.hpp"
#include "support.hpp"

#include <webp/encode.h>
#include <zlib.h>

#include <bit>
#include <cstdio>

#include <jpeglib.h>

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

/// Black on the left and white on the right. Without tables, it is what a webcam sends.
Bytes jpeg_of(Size size, bool progressive = false, bool with_tables = true) {
    jpeg_compress_struct jpeg{};
    jpeg_error_mgr errors{};
    jpeg.err = jpeg_std_error(&errors);
    jpeg_create_compress(&jpeg);
    unsigned char* data = nullptr;
    unsigned long length = 0;
    jpeg_mem_dest(&jpeg, &data, &length);
    jpeg.image_width = static_cast<JDIMENSION>(size.width);
    jpeg.image_height = static_cast<JDIMENSION>(size.height);
    jpeg.input_components = 1;
    jpeg.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&jpeg);
    if (progressive)
        jpeg_simple_progression(&jpeg);
    jpeg.dc_huff_tbl_ptrs[0]->sent_table = jpeg.ac_huff_tbl_ptrs[0]->sent_table = with_tables ? FALSE : TRUE;
    jpeg_start_compress(&jpeg, FALSE);
    Bytes row(jpeg.image_width / 2, 0);
    row.resize(jpeg.image_width, 255);
    for (JSAMPROW start = row.data(); jpeg.next_scanline < jpeg.image_height;)
        jpeg_write_scanlines(&jpeg, &start, 1);
    jpeg_finish_compress(&jpeg);
    Bytes file(data, data + length);
    jpeg_destroy_compress(&jpeg);
    std::free(data);
    return file;
}

Bytes packed(const Bytes& raw) {
    uLongf size = compressBound(raw.size());
    Bytes result(size);
    compress(result.data(), &size, raw.data(), raw.size());
    result.resize(size);
    return result;
}

/// A PNG of these chunks, with the right checksums.
Bytes png_of(std::string_view header, const std::vector<std::pair<std::string, Bytes>>& chunks) {
    Bytes file = hex("89504E470D0A1A0A 0000000D 49484452" + std::string(header));
    append_number(file, crc32_z(0, &file[12], 17), 4, ByteOrder::big);
    append(file, hex("00000000 49454E44 AE426082"));
    for (auto chunk = chunks.rbegin(); chunk != chunks.rend(); ++chunk)
        file = with_chunk(file, chunk->first, chunk->second);
    return file;
}

/// The picture, and then each warning.
std::string with_warnings(const Bytes& file, const ImageOptions& options = {}) {
    std::string warnings;
    const Image image = decode_image(file, {options, [&](const Flaw& flaw) { warnings += "; " + flaw.message; }});
    return (image.width() < 16 ? spelt(image) : to_text(image.size())) + warnings;
}

std::string frames_of(const Bytes& file) {
    Words frames;
    decode_frames(file, {}, [&](const Image& image, Duration delay) {
        frames.push_back(format_text("{}@{}", spelt(image), delay / 1ms));
        return true;
    });
    return join(frames, " ");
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
            {56,
             {3, 2},
             24,
             3,
             "0000FF00 00FF0000 FF000000 000000FF",
             "FF0000 FF0000 0000FF 000000  0000FF 00FF00 FF0000 000000"},
            {40,
             {3, 2},
             24,
             3,
             "FF000000 00FF0000 0000FF00",
             "0000FF 0000FF FF0000 000000  FF0000 00FF00 0000FF 000000"},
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
        Bytes endless_header = Bmp{40, {1, 1}, 24, 0, "", "00000000"}.file();
        std::fill_n(endless_header.begin() + 14, 4, 0xFF);
        CHECK(contains(refusal(endless_header), "its header is not valid"));
        CHECK(refusal(Bmp{40, {10001, 10000}, 8, 1, palette, "0001"}.file()) ==
              "2: 10001x10000 is above the limit of 100 megapixels | make it smaller in an image editor first");
    }

    TEST_CASE("any cut in a PNG is refused, and so is any flipped bit that could change a pixel") {
        const Bytes whole = encode_png(sample());
        CHECK(decode_image(whole) == sample());
        for (std::size_t at = 0; at < whole.size(); ++at) {
            Bytes flipped = whole;
            flipped[at] ^= 0x10;
            CHECK(refusal(flipped).starts_with(at + 4 < whole.size() ? "2: " : "no error"));
            CHECK(refusal(to_bytes(ByteView(whole).first(at))).starts_with("2: "));
        }
    }

    TEST_CASE("a small PNG cannot inflate to a huge one") {
        CHECK(contains(refusal(png_of("000004B0 000003E8 0802000000", {{"IDAT", packed(Bytes(50'000'000))}})),
                       "far more data than its size needs"));
        CHECK(contains(refusal(png_of("00002710 00002710 0802000000", {{"IDAT", packed(Bytes(9))}})),
                       "too little data for its size"));
    }

    TEST_CASE("a PNG's flaws that leave its pixels whole are passed over") {
        CHECK(with_warnings(png_of("00000001 00000001 0806000000",
                                   {{"tRNS", Bytes(6)}, {"IDAT", packed(hex("00 FF0000FF"))}})) == "r");
        CHECK(with_warnings(png_of("00000002 00000001 0803000000", {{"PLTE", hex("FF0000 00FF00")},
                                                                    {"tRNS", hex("FF 00 00 00")},
                                                                    {"IDAT", packed(hex("00 0001"))}})) == "r.");
        Bytes commented = with_chunk(encode_png(sample()), "tEXt", as_bytes("note"));
        commented[42] ^= 1;
        CHECK(with_warnings(commented) ==
              "rgb/kwr; the checksum of its tEXt chunk is wrong; that does not affect the pixels");
        Bytes keyed = with_chunk(encode_png(sample()), "tRNS", Bytes(6));
        keyed[40] ^= 1;
        CHECK(contains(refusal(keyed), "the checksum of its tRNR chunk is wrong"));
    }

    TEST_CASE("the frames of an animated PNG are put together, without the picture for programs that cannot play") {
        const auto control = [](int x, const char* disposal_and_blend) {
            return hex(format_text("00000000 00000001 00000001 {:08X} 00000000 0001 0014 {}", x, disposal_and_blend));
        };
        const auto data = [](const char* pixel) {
            Bytes chunk(4);
            append(chunk, packed(hex(std::string("00") + pixel)));
            return chunk;
        };
        const Bytes file = png_of("00000002 00000001 0806000000", {{"acTL", Bytes(8)},
                                                                   {"IDAT", packed(hex("00 FFFFFFFF FFFFFFFF"))},
                                                                   {"fcTL", control(0, "0000")},
                                                                   {"fdAT", data("FF0000FF")},
                                                                   {"fcTL", control(0, "0200")},
                                                                   {"fdAT", data("00000000")},
                                                                   {"fcTL", control(1, "0101")},
                                                                   {"fdAT", data("0000FFFF")},
                                                                   {"fcTL", control(0, "0001")},
                                                                   {"fdAT", data("00000000")}});
        CHECK(frames_of(file) == "r.@50 ..@50 rb@50 r.@50");
        CHECK(spelt(decode_image(file)) == "ww");
    }

    TEST_CASE("WebP") {
        std::uint8_t* data = nullptr;
        const std::size_t size =
            WebPEncodeLosslessRGBA(reinterpret_cast<const std::uint8_t*>(sample().pixels().data()), 3, 2, 12, &data);
        Bytes file(data, data + size);
        WebPFree(data);
        CHECK(frames_of(file) == "rgb/kwr@0");
        CHECK(decode_image(file) == sample());
        file.pop_back();
        CHECK(contains(refusal(file), "damaged WebP: the file is cut short"));
    }

    TEST_CASE("the frames of a WebP have their place, time and disposal") {
        const auto frame = [](Rgba color, int x, int flags) {
            std::uint8_t* data = nullptr;
            const std::size_t size = WebPEncodeLosslessRGBA(&color.r, 1, 1, 4, &data);
            const Bytes pixels(data + 12, data + size);
            WebPFree(data);
            return format_text("414E4D46 {:02X}000000 {:02X}0000 000000 000000 000000 320000 {:02X} {}",
                               16 + pixels.size(), x / 2, flags, to_hex(pixels));
        };
        const Bytes chunks = hex("57454250 56503858 0A000000 12000000 040000 000000 414E494D 06000000 000000000000" +
                                 frame(red, 0, 0) + frame(green, 2, 1) + frame(blue, 4, 0));
        Bytes file = to_bytes("RIFF");
        append_number(file, chunks.size(), 4, ByteOrder::little);
        append(file, chunks);
        CHECK(frames_of(file) == "r....@50 r.g..@50 r...b@50");
    }

    TEST_CASE("a GIF may go on without a clear code when its table is full") {
        Bytes bits;
        int table = 5; // the first code adds no entry
        const auto put = [&](int code) {
            for (int bit = 0; bit < std::clamp(static_cast<int>(std::bit_width(static_cast<unsigned>(table))), 3, 12);
                 ++bit)
                bits.push_back(low_byte(code >> bit & 1));
        };
        put(4);
        for (int pixel = 0; pixel < 10000; ++pixel, ++table)
            put(pixel % 3);
        put(5);
        Bytes file = hex("474946383961 6400 6400 81 00 00  FF0000 00FF00 0000FF 000000  2C 0000 0000 6400 6400 00 02");
        for (std::size_t at = 0; at < bits.size(); at += 8) {
            append(file, Bytes{1, 0});
            for (std::size_t bit = at; bit < std::min(at + 8, bits.size()); ++bit)
                file.back() |= low_byte(bits[bit] << (bit - at));
        }
        append(file, hex("00 3B"));
        CHECK(spelt(decode_image(file).crop({96, 99, 4, 1})) == "rgbr");
    }

    TEST_CASE("a large PNG, which is read in strips, has the pixels of one that is read whole") {
        constexpr Size size{1100, 1000};
        Random random(1);
        for (const auto& [type, channels] : {std::pair{0, 1}, {2, 3}, {4, 2}, {6, 4}}) {
            const int color = type;
            INFO("colour type ", color);
            const Bytes row = random.bytes(size.width * channels);
            Bytes rows;
            for (int y = 0; y < size.height; ++y) {
                rows.push_back(low_byte(y % 97 == 0 ? y % 2 : 2 + y % 3)); // nearly all depend on the row above
                append(rows, row);
            }
            const auto file_with = [&](int height) {
                return png_of(format_text("{:08X} {:08X} 08{:02X}000000", size.width, height, color),
                              {{"IDAT", packed(rows)}});
            };
            const Bytes file = file_with(size.height);
            const Image image = decode_image(file);
            CHECK(image.crop({0, 0, size.width, 900}) == decode_image(file_with(900)));
            const ImageOptions small{.resize = Size{47, 31}, .fit = static_cast<Fit>(type / 2 % 3)};
            CHECK(prepare(decode_image(file, {small}), small) == prepare(image, small));
            ImageOptions turned = small;
            turned.rotation = static_cast<Rotation>(1 + type % 3);
            const Image early = prepare(decode_image(file, {turned}), turned);
            const Image late = prepare(image, turned);
            const auto is_near = [](Rgba a, Rgba b) { return std::abs(a.r - b.r) <= 1; }; // sums in another order
            CHECK(std::ranges::equal(early.pixels(), late.pixels(), is_near));
            CHECK(contains(refusal(file_with(1001)), "too little data"));
        }
    }

    TEST_CASE("an SVG that lacks something, or comes out empty, says so") {
        const auto flaws = [](const std::string& content) {
            return with_warnings(
                to_bytes(R"(<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1">)" + content + "</svg>"));
        };
        const std::string dot = R"(<rect id="a" width="1" height="1" fill="red"/>)";
        CHECK(flaws(dot +
                    R"x(<use href="#a"/><a href="x.html"/><!-- <use href="b.svg"/> --><desc>var(x) url(y)</desc>)x") ==
              "r");
        CHECK(flaws("").starts_with(".; the SVG comes out empty"));
        for (const char* link :
             {"<use href='b.svg#a'/>", R"(<image href = "b.svg"/>)", R"x(<g style="fill:url('b.svg#a')"/>)x"})
            CHECK(flaws(dot + link) == R"(r; the SVG needs "b.svg", which is not read; put that into the SVG)");
        CHECK(contains(flaws(dot + "<style>@import url(a.css);</style>"), "r; the SVG needs a style sheet"));
        CHECK(contains(flaws(R"(<?xml-stylesheet href="a.css"?>)" + dot), "r; the SVG needs a style sheet"));
        CHECK(contains(flaws(dot + R"x(<g fill="var(--ink)"/>)x"), "r; the SVG uses var()"));
    }

    TEST_CASE("an SVG is drawn at the size that it is going to have") {
        const Bytes file = to_bytes(
            R"(<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="2" height="1"><path d="M0 0h.5v1H0z" fill="red"/></svg>)");
        CHECK(with_warnings(file, {.resize = Size{4, 4}}) == "r.../r...");
        CHECK(with_warnings(file, {.resize = Size{4, 1}, .fit = Fit::stretch}) == "r...");
        CHECK(with_warnings(file, {.resize = Size{2, 2}, .fit = Fit::cover}) == "r.../r...");
        CHECK(refusal(to_bytes("<svg><")).starts_with("2: rsvg-convert cannot draw this SVG: "));
    }

    TEST_CASE("a format that is not read is named") {
        CHECK(refusal(hex("49492A00")) == "2: a TIFF image cannot be read | export it as PNG");
        CHECK(contains(refusal(hex("00000100 0100")), "ICO"));
        CHECK(contains(refusal(hex("00000018 66747970 68656963")), "HEIC"));
        CHECK(contains(refusal(hex("89504E470D0A1A0A 00000004 43674249")), "CgBI"));
    }

    TEST_CASE("a JPEG reads without its Huffman tables or its end marker, but not without a part of its pixels") {
        const Image right = decode_image(jpeg_of({32, 16}));
        REQUIRE(jpeg_of({32, 16}, false, false).size() < jpeg_of({32, 16}).size());
        CHECK(decode_image(jpeg_of({32, 16}, false, false)) == right);
        for (const bool progressive : {false, true}) {
            Bytes file = jpeg_of({32, 16}, progressive);
            file.resize(file.size() - 2);
            CHECK(decode_image(file) == right);
            CHECK(with_warnings(file) == "32x16; the JPEG has no end marker, but all of its pixels are there");
            for (file.pop_back(); file.size() > 3; file.pop_back())
                CHECK(refusal(file) == "2: damaged JPEG: the file is cut short | copy or export the image again");
        }
    }

    TEST_CASE("a JPEG is read no larger than twice the size that is needed") {
        const Bytes file = jpeg_of({640, 320});
        CHECK(with_warnings(file, {.resize = Size{80, 80}}) == "160x80");
        CHECK(with_warnings(file, {.resize = Size{80, 80}, .fit = Fit::cover}) == "320x160");
        CHECK(with_warnings(file, {.resize = Size{80, 80}, .key = white}) == "640x320");
        CHECK(with_warnings(file, {.resize = Resize::parse("40x"), .rotation = Rotation::quarter}) == "160x80");
    }

    TEST_CASE("reading a JPEG smaller does not change the side that follows from its proportions") {
        for (int height = 300; height < 330; ++height) {
            const ImageOptions options{.resize = Resize::parse("39x")};
            const Image image = decode_image(jpeg_of({633, height}), {options});
            CHECK(options.size_for(image.size()) == options.size_for({633, height}));
        }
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
        Bytes file = jpeg_of({32, 16});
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
        CHECK(frames_of(file) == "r..@50 g..@50 rb.@50 r.g@50");
        Bytes vast = file;
        std::fill_n(&vast[6], 4, 0x26);
        CHECK(with_warnings(vast, {.resize = Size{64, 64}}) == "1954x1954");
        CHECK(refusal(vast) ==
              "2: its canvas is 9766x9766, and nearly all of that is empty | crop it in an image editor first");
        CHECK(spelt(decode_image(file)) == "r..");
        CHECK(contains(refusal(to_bytes(ByteView(file).first(file.size() - 1))), "damaged GIF: the file is cut short"));
    }

    TEST_CASE("content decides the format, and errors name the file") {
        Folder folder;
        CHECK(load_image(folder.write("really-png.bmp", encode_png(sample()))) == sample());
        const os::Path text = folder.write("a.png", as_bytes("<html><svg/>"));
        CHECK(error_of([&] { load_image(text); }) ==
              "2: " + text + ": not a PNG, BMP, JPEG, GIF, WebP or SVG image | export it as PNG");
    }
}

} // namespace
} // namespace idisp::test
