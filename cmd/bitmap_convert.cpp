#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/os/signals.hpp"

namespace idisp::cli {
namespace {

enum class Format : std::uint8_t { stream, raw, raw_le, c, png };

Words format_names() {
    return {"stream", "raw", "raw-le", "c", "png"};
}

std::string name_for(const os::Path& image) {
    return image == "-" ? "stdin" : os::stem_of(image);
}

Bytes encode_as(Format format, const Bitmap& bitmap, const os::Path& image) {
    if (format == Format::stream)
        return to_bytes(display::encode(display::Command{display::Verb::bitmap, bitmap, {}}));
    if (format == Format::c)
        return to_bytes(encode_c_header(bitmap, name_for(image)));
    if (format == Format::png)
        return encode_png(to_image(bitmap));
    return encode_raw(bitmap.pixels(), format == Format::raw ? ByteOrder::big : ByteOrder::little);
}

void refuse_clashes(const Words& images, const Words& names, std::string_view what) {
    std::map<std::string, std::size_t> first;
    for (std::size_t i = 0; i < names.size(); ++i)
        if (const std::size_t other = first.emplace(names[i], i).first->second; other != i)
            throw bad_input(format_text("{} and {} would both be {} {}", images[other], images[i], what, names[i]),
                            "rename one, or convert them apart");
}

/// A file for each image in a folder, or one for all.
Words plan_outputs(const Words& images, const os::Path& output, Format format, bool into_folder) {
    constexpr std::array<std::string_view, 5> suffixes{".stream", ".raw", ".raw", ".h", ".png"};
    Words outputs;
    Words c_names;
    for (const os::Path& image : images) {
        outputs.push_back(into_folder
                              ? os::join_path(output, name_for(image) + std::string(suffixes.at(number_of(format))))
                              : output);
        c_names.push_back(c_name(name_for(image)));
        os::refuse_overwrite(outputs.back(), image);
    }
    if (into_folder)
        refuse_clashes(images, outputs, "written to");
    else if (format == Format::png && images.size() > 1)
        throw bad_input("several images do not make one PNG", "name a folder with -o DIR/");
    if (format == Format::c)
        refuse_clashes(images, c_names, "called");
    return outputs;
}

Status convert(Context& context) {
    const Words& images = context.args.operands;
    const auto format =
        static_cast<Format>(choose(context.args.value("format").value_or("stream"), format_names(), "format"));
    const ImageOptions options = image_options_of(context.args);
    const os::Path output = context.output_path(images);
    const bool new_folder = images.size() > 1 && !os::exists(output) && os::stem_of(output) == os::file_name(output);
    const bool into_folder = output != "-" && (output.ends_with('/') || os::is_folder(output) || new_folder);
    const Words outputs = plan_outputs(images, output, format, into_folder);
    if (format != Format::stream && format != Format::c)
        Context::refuse_terminal(output);

    const bool made_folder = into_folder && !os::exists(output);
    std::vector<Size> sizes(images.size());
    try {
        // Each result waits on disk, so that memory does not grow with the number of images.
        const auto guard = into_folder ? std::make_unique<os::InterruptGuard>() : nullptr;
        std::vector<std::optional<os::OutputFile>> files(images.size());
        std::vector<Bytes> parts(images.size());
        if (made_folder)
            os::make_folders(output);
        os::for_each_index(images.size(), os::processor_count(), [&](std::size_t i) {
            os::throw_if_stopped();
            const Bitmap bitmap = to_bitmap(load_image(images[i]), options);
            sizes[i] = bitmap.size();
            parts[i] = encode_as(format, bitmap, images[i]);
            if (into_folder) {
                os::OutputFile& file = files[i].emplace(outputs[i]);
                file.write(std::exchange(parts[i], {}));
                file.close();
            }
        });
        for (auto& file : files)
            if (file)
                file->commit();
        for (std::size_t i = 1; i < parts.size(); ++i)
            append(parts[0], std::exchange(parts[i], {}));
        if (!into_folder)
            os::write_file(output, parts[0]);
    } catch (const Error&) {
        if (made_folder)
            os::remove(output);
        throw;
    }

    Json converted = Json::array();
    for (std::size_t i = 0; i < images.size(); ++i) {
        if (format == Format::stream && sizes[i].area() > display::max_drawn_pixels)
            context.warn(format_text("{} is {}: the display will store it, but draws at most {} pixels; see --resize",
                                     os::input_name(images[i]), to_text(sizes[i]), display::max_drawn_pixels));
        converted.push(Json::object(
            {{"image", images[i]}, {"output", outputs[i]}, {"width", sizes[i].width}, {"height", sizes[i].height}}));
    }
    context.result(Json::object({{"ok", true}, {"images", converted}}));
    return Status::done;
}

} // namespace

Command bitmap_convert() {
    return {"bitmap convert",
            "IMAGE...",
            "Convert PNG, BMP, JPEG or GIF images to RGB565.",
            "stream is the display's bitmap command; raw has the high byte first and raw-le the low; c is a header for "
            "C and C++; png shows what the "
            "display will show. Into a folder, images are converted in parallel, and either all are written or none.",
            Options{output_option("FILE|DIR", "Where to write. Default: standard output."),
                    {"format", "NAME", "What to write. Default: stream.", 0, format_names()}} +
                image_options(),
            {"idisp bitmap convert logo.png --format c -o logo.h",
             "idisp bitmap convert logo.png photo.png --resize 64x64 --format raw -o icons/"},
            convert};
}

} // namespace idisp::cli
