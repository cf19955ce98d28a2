#include "commands.hpp"
#include "deploying.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/compile.hpp"

namespace idisp::cli {
namespace {

layout::Compiled screen_with_image(Context& context) {
    const os::Path& path = context.args.operands.front();
    ImageOptions options = image_options_of(context.args);
    if (!options.resize.is_given())
        options.resize = intelligent::screen_area.size();
    Image image = load_image(path, context.decoding(options));
    const Size size = options.size_for(image.size());
    if (!intelligent::screen_area.contains(Rect::at({}, size)))
        throw bad_input(format_text("{} would be {}, and the screen is 480x320", os::input_name(path), to_text(size)),
                        "leave out --resize to make it as large as fits; with --fit cover it then fills the screen");

    if (!context.args.flag("alpha-threshold")) // edges are blended, unless hard ones are asked for
        options.background = options.background.value_or(black);
    const Rgb565 backdrop = to_rgb565(options.background.value_or(black));
    const Bitmap picture = to_bitmap(std::move(image), options);
    if (flat_color(picture) == Rgb565::black)
        context.note("all of the picture is black; for a black icon, add --tint white or --background white");
    return layout::single_picture(picture, backdrop, firmware_of(context.args));
}

Status show(Context& context) {
    require_layouts(context.args);
    Deployment deployment(context, screen_with_image(context));
    return deploy_to_ports(context, deployment);
}

} // namespace

Command bitmap_show() {
    return {
        "bitmap show",
        "IMAGE",
        "Show one image on the display, as large as fits, in place of its screens.",
        "This is a deploy of one screen, with the image in the middle, on black. The display's other bitmaps stay, so "
        "deploying a layout again is quick. It suits either firmware; with --firmware spec, the last row and column "
        "of the screen are used too.",
        image_options() + deploy_options(),
        {"idisp bitmap show photo.png", "idisp bitmap show photo.png --rotate 90 --fit cover --dither floyd"},
        show};
}

} // namespace idisp::cli
