#include "cli/context.hpp"
#include "idisp/picos/files.hpp"

namespace idisp::cli {
namespace {

Status convert_to_lcd(Context& context) {
    const Arguments& args = context.args;
    const os::Path source = args.operands[0];
    const os::Path target = context.checked_output(args.operands[1]);
    Context::refuse_terminal(target);
    if (args.flag("label") && args.flag("ln"))
        throw bad_input("-l and -ln both give the label", "keep one");
    const picos::Label from_name = picos::Label::from_file_name(target != "-" ? target : source);
    const picos::Label label = args.parsed("label", picos::Label::from_text)
                                   .value_or(args.parsed("ln", picos::Label::from_numbers).value_or(from_name));

    picos::LcdImage image = picos::load_lcd(source, context.decoding(image_options_of(args)));
    image.label = label;
    os::write_file(target, picos::encode_lcd(image));
    return context.succeed(
        {{"output", target}, {"width", image.size.width}, {"height", image.size.height}, {"label", label.text()}});
}

} // namespace

Group cbm_group() {
    return Group::of(
        {"cbm",
         "SOURCE TARGET",
         "Convert an image to a PicOS .lcd file, in place of cbm.tcl.",
         "It takes cbm.tcl's arguments and writes the same bytes, but reads any image. Transparency is blended on "
         "--background, which is black by default.",
         Options{
             {"label", "LABEL", "The label, of which 38 bytes are kept. Default: TARGET's name in lower case.", 'l'},
             {"ln", "NUMBERS", "The label as 32-bit numbers with commas, spaces or semicolons between."}} +
             image_options(),
         {"idisp cbm -l wallpaper --resize 130x130 --fit cover photo.png photo.lcd",
          "idisp cbm -ln 1,2,-10,0xfffccc logo.png logo.lcd"},
         convert_to_lcd});
}

} // namespace idisp::cli
