// SVG is drawn by rsvg-convert. As a library it would bring cairo, pango and glib into every start of idisp.
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/formats.hpp"
#include "idisp/os/process.hpp"

namespace idisp {
namespace {

Image draw(ByteView file, const Words& sizing) {
    constexpr os::FilterLimits limits{60s, std::size_t{1} << 30};
    Words command{"rsvg-convert", "--format=png"};
    command.insert(command.end(), sizing.begin(), sizing.end());
    auto result = os::run_filter(command, file, limits);
    if (!result)
        throw bad_input("an SVG is drawn by rsvg-convert, which is not installed",
                        "install it (on Debian: sudo apt install librsvg2-bin), or export the image as PNG");
    if (result->status != 0)
        throw bad_input("rsvg-convert cannot draw this SVG: " + split(trim(result->errors), '\n').front(),
                        "check that it opens in a browser; if it has no size of its own or a huge one, resize it");
    return decode_png(std::move(result->output), {});
}

/// The SVG reaches rsvg-convert through a pipe, so it can open no other file.
bool links_an_image(std::string_view text) {
    for (std::size_t at = text.find("<image"); at != std::string_view::npos; at = text.find("<image", at)) {
        const std::string_view tag = text.substr(at, text.find('>', at) - at);
        if (!contains(tag, "data:"))
            return true;
        at += tag.size();
    }
    return false;
}

} // namespace

Image draw_svg(ByteView file, const Decoding& decoding) {
    if (links_an_image(as_text(file)))
        decoding.warn("the SVG links to another image, which is not drawn; embed that image in it");
    if (!decoding.options.resize)
        return draw(file, {});
    const Size box = *decoding.options.resize;
    const std::string width = format_text("--width={}", box.width);
    const std::string height = format_text("--height={}", box.height);
    if (decoding.options.fit == Fit::stretch)
        return draw(file, {width, height});
    Image inside = draw(file, {width, height, "--keep-aspect-ratio"});
    if (decoding.options.fit == Fit::contain || inside.size() == box)
        return inside;
    return draw(file, {inside.width() < box.width ? width : height, "--keep-aspect-ratio"});
}

} // namespace idisp
