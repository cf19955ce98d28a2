#include "idisp/base/charset.hpp"
#include "idisp/image/decode.hpp"

namespace idisp {
namespace {

using namespace std::string_view_literals;

bool has_at(ByteView file, std::size_t at, std::string_view mark) {
    return file.size() >= at && as_text(file).substr(at).starts_with(mark);
}

bool is_svg(ByteView file) {
    constexpr std::size_t longest_prologue = 65536;
    const std::string_view start = as_text(file.first(std::min(file.size(), longest_prologue)));
    if (const std::size_t first = start.find_first_not_of("\xEF\xBB\xBF\xFF\xFE\0 \t\r\n"sv);
        first == std::string_view::npos || start[first] != '<')
        return false;
    const std::string text = decode_text_file(as_bytes(start));
    return std::min(text.find("<svg"), text.find(":svg")) < text.find("<html");
}

} // namespace

ImageFormat detect_format(ByteView file) {
    if (has_at(file, 0, "\x89PNG"))
        return has_at(file, 12, "CgBI") ? ImageFormat::unknown : ImageFormat::png;
    if (has_at(file, 0, "BM"))
        return ImageFormat::bmp;
    if (has_at(file, 0, "\xFF\xD8\xFF"))
        return ImageFormat::jpeg;
    if (has_at(file, 0, "GIF8"))
        return ImageFormat::gif;
    if (has_at(file, 0, "RIFF") && has_at(file, 8, "WEBP"))
        return ImageFormat::webp;
    return is_svg(file) ? ImageFormat::svg : ImageFormat::unknown;
}

std::string_view unread_format(ByteView file) {
    struct Mark {
        std::size_t at;
        std::string_view bytes;
        std::string_view name;
    };
    constexpr auto marks = std::to_array<Mark>({
        {12, "CgBI", "Apple's CgBI variant of PNG"},
        {0, "II*\0"sv, "a TIFF image"},
        {0, "MM\0*"sv, "a TIFF image"},
        {0, "II+\0"sv, "a TIFF image"},
        {0, "MM\0+"sv, "a TIFF image"},
        {4, "ftypavi", "an AVIF image"},
        {4, "ftyphe", "a HEIC image"},
        {4, "ftypmif1", "a HEIC image"},
        {4, "ftypmsf1", "a HEIC image"},
        {4, "ftyp", "a video"},
        {0, "\0\0\1\0"sv, "an ICO icon"},
        {0, "\0\0\2\0"sv, "a CUR cursor or a TGA image"},
        {0, "icns", "an ICNS icon"},
        {0, "\xFF\x0A", "a JPEG XL image"},
        {4, "JXL ", "a JPEG XL image"},
        {4, "jP  ", "a JPEG 2000 image"},
        {0, "8BPS", "a Photoshop PSD file"},
        {0, "gimp xcf", "a GIMP XCF file"},
        {0, "qoif", "a QOI image"},
        {0, "%PDF", "a PDF document"},
        {0, "P5\n", "a PGM image"},
        {0, "P6\n", "a PPM image"},
        {0, "\x1F\x8B", "a gzip file such as an SVGZ"},
        {0, "\xAC\x77", "a PicOS .lcd file"},
    });
    const auto* found =
        std::find_if(marks.begin(), marks.end(), [&](const Mark& mark) { return has_at(file, mark.at, mark.bytes); });
    return found != marks.end() ? found->name : "";
}

} // namespace idisp
