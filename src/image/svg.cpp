// SVG is drawn by rsvg-convert. As a library it would bring cairo, pango and glib into every start of idisp.
#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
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
    return decode_png(result->output, {});
}

Image draw_in_size(ByteView file, const ImageOptions& options) {
    const Resize wanted = options.unrotated_resize();
    if (!wanted.is_given())
        return draw(file, {});
    const Size box{wanted.width.value_or(0), wanted.height.value_or(0)};
    const std::string width = format_text("--width={}", box.width);
    const std::string height = format_text("--height={}", box.height);
    if (!wanted.fixed())
        return draw(file, {wanted.width ? width : height, "--keep-aspect-ratio"});
    if (options.fit == Fit::stretch)
        return draw(file, {width, height});
    Image inside = draw(file, {width, height, "--keep-aspect-ratio"});
    if (options.fit == Fit::contain || inside.size() == box)
        return inside;
    return draw(file, {inside.width() < box.width ? width : height, "--keep-aspect-ratio"});
}

} // namespace

Image draw_svg(ByteView file, const Decoding& decoding) {
    Image image = draw_in_size(file, decoding.options);
    Words flaws = unmet_svg_needs(decode_text_file(file));
    const auto shows = [](Rgba pixel) { return pixel.a != 0; };
    if (flaws.empty() && std::none_of(image.pixels().begin(), image.pixels().end(), shows))
        flaws.emplace_back("the SVG comes out empty; check its viewBox, and that its shapes have a fill or a stroke");
    for (const std::string& flaw : flaws)
        decoding.warn({.message = flaw, .spoils_picture = true});
    return image;
}

} // namespace idisp
