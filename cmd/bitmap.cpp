#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/folder.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/protocols/intelligent/upload.hpp"

namespace idisp::cli {
namespace {

/// Where a bitmap was cut from.
struct Origin {
    os::Path image;
    Rect tile;
};

struct Uploads {
    std::vector<Bitmap> bitmaps;
    std::vector<Origin> origins;
};

Uploads prepare_uploads(Context& context) {
    const Arguments& args = context.args;
    const ImageOptions options = image_options_of(args);
    Uploads uploads;
    int sectors = 0;
    for (const os::Path& path : with_folders_opened(args.operands)) {
        const Bitmap bitmap = to_bitmap(load_image(path, context.decoding(options)), options);
        if (bitmap.size().area() > intelligent::max_drawn_pixels && !args.flag("tile"))
            throw bad_input(format_text("{} is {}, and the display draws bitmaps of at most {} pixels",
                                        os::input_name(path), to_text(bitmap.size()), intelligent::max_drawn_pixels),
                            "make it smaller with --resize 128x128, or send it in pieces with --tile");
        const bool storable = intelligent::sectors_for(bitmap.size()) <= intelligent::bitmap_sectors;
        for (const Rect& tile :
             storable ? split_into_tiles(bitmap.size(), intelligent::max_drawn_pixels) : std::vector<Rect>()) {
            uploads.bitmaps.push_back(bitmap.crop(tile));
            uploads.origins.push_back({path, tile});
            sectors += intelligent::sectors_for(tile.size());
        }
        if (!storable || sectors > intelligent::bitmap_sectors || count_of(uploads.bitmaps) > intelligent::max_bitmaps)
            throw bad_input(
                format_text("with {}, the images are more than the display's store holds", os::input_name(path)),
                "send fewer, or use --resize");
    }
    return uploads;
}

Status upload(Context& context) {
    const Uploads uploads = prepare_uploads(context);
    Json stored = Json::array();
    Words numbers;
    const auto report = [&](intelligent::BitmapNumber number) {
        const auto& [image, tile] = uploads.origins.at(numbers.size());
        numbers.push_back(std::to_string(number_of(number)));
        stored.push(Json::object({{"number", number_of(number)},
                                  {"image", image},
                                  {"x", tile.x},
                                  {"y", tile.y},
                                  {"width", tile.width},
                                  {"height", tile.height}}));
        const std::string place = context.args.flag("tile") ? format_text(" {} {}", tile.x, tile.y) : "";
        if (!context.json())
            context.print(numbers.back() + place + "\n");
    };
    DisplayLink link(context);
    try {
        upload_all(link.flasher(), uploads.bitmaps, !context.args.flag("no-verify"), report);
    } catch (const Error& error) {
        if (numbers.empty() && error.status() != Status::interrupted)
            throw;
        throw error.after(numbers.empty() ? "no image was stored"
                                          : format_text("stored so far: {} of {}, as {}", numbers.size(),
                                                        uploads.bitmaps.size(), join(numbers, ", ")));
    }
    context.note("a stored bitmap is not drawn until a screen has it; to see an image, use `idisp bitmap show IMAGE`");
    return context.succeed({{"bitmaps", stored}});
}

void confirm_deletion(Context& context, const os::Path& port) {
    if (!os::is_terminal(os::Handle::input))
        throw bad_input("this deletes every bitmap on the display, and there is no terminal to ask on", "add --yes");
    if (!context.ask(format_text("Delete all bitmaps on {}?", port)))
        throw bad_input("nothing was deleted", "answer y, or add --yes");
}

Status delete_all(Context& context) {
    require_layouts(context.args);
    if (!context.args.flag("yes"))
        confirm_deletion(context, named_port(context.args, PortRole::pc).value_or("the display"));
    DisplayLink(context).flasher().delete_bitmaps();
    context.note("deleted all bitmaps");
    return context.succeed();
}

} // namespace

Group bitmap_group() {
    return {"bitmap",
            "Convert images, and put them on the Intelligent Display.",
            {bitmap_convert(),
             bitmap_show(),
             {"bitmap upload",
              "IMAGE...",
              "Store images on the display, and print each one's number.",
              "Every image is read, and the room is checked, before any is sent. They are then read back. The display "
              "draws bitmaps of up to 16384 pixels, of any shape.",
              Options{{"tile", "", "Send a larger image in pieces, and print each one's number, x and y."},
                      no_verify_option()} +
                  image_options() + display_options(),
              {"idisp bitmap upload logo.png", "idisp bitmap upload photo.png --resize 240x160 --dither floyd --tile"},
              upload},
             {"bitmap delete",
              "",
              "Delete all bitmaps on the display.",
              "The display cannot delete a single one. This also formats a new board's store.",
              Options{{"yes", "", "Do not ask.", 'y'}} + display_options(),
              {"idisp bitmap delete --yes"},
              delete_all}}};
}

} // namespace idisp::cli
