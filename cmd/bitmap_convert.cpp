#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/image/folder.hpp"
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

/// --format, or else what the output's suffix stands for.
Format format_of(const Arguments& args, const os::Path& output, bool into_folder) {
    if (const auto name = args.value("format"))
        return static_cast<Format>(choose(*name, format_names(), "format"));
    const std::string name = into_folder ? "" : lower_case(output);
    if (name.ends_with(".h") || name.ends_with(".hpp") || name.ends_with(".c"))
        return Format::c;
    return name.ends_with(".png") ? Format::png : name.ends_with(".raw") ? Format::raw : Format::stream;
}

/// The name is empty unless --name gives one.
CHeader c_header_of(Context& context, Format format) {
    const Arguments& args = context.args;
    for (const char* option : {"name", "attribute"})
        if (args.flag(option) && format != Format::c)
            throw bad_input(format_text("--{} is for C headers", option), "add --format c, or leave it out");
    if (args.flag("byte-order") && format != Format::c)
        context.warn("--byte-order has no effect here: it is for --format c; raw-le is raw with the low byte first");
    if (args.flag("name") && args.operands.size() > 1)
        throw bad_input("--name is for one image", "convert them one at a time");
    if (const auto name = args.value("name"); name && c_identifier_part(*name).empty())
        throw bad_input(format_text("--name cannot be {}", quote(*name)), "give a name with a letter or a digit");
    return {args.value("name").value_or(""), args.flag("byte-order") ? byte_order_of(args) : ByteOrder::big,
            args.parsed("attribute", parse_c_attribute).value_or("")};
}

Bytes encode_as(Format format, const Bitmap& bitmap, CHeader header, const os::Path& image) {
    header.name = header.name.empty() ? name_for(image) : header.name;
    if (format == Format::stream)
        return to_bytes(intelligent::encode(intelligent::Command{intelligent::Verb::bitmap, bitmap, {}}));
    if (format == Format::c)
        return to_bytes(encode_c_header(bitmap, header));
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
    }
    if (into_folder)
        refuse_clashes(images, outputs, "written to");
    else if (format == Format::png && images.size() > 1)
        throw bad_input("several images do not make one PNG", "name a folder with -o DIR/");
    if (format == Format::c)
        refuse_clashes(images, c_names, "called");
    return outputs;
}

/// Converts the image with this index.
using Converter = std::function<Bytes(std::size_t)>;

/// Each result waits on disk, so that memory does not grow with the number of images.
void write_apart(const os::Path& folder, const Words& outputs, const Converter& converted) {
    const os::InterruptGuard guard;
    const bool made_folder = !os::exists(folder);
    try {
        std::vector<std::optional<os::OutputFile>> files(outputs.size());
        os::make_folders(folder);
        os::for_each_index(outputs.size(), os::processor_count(), [&](std::size_t i) {
            const Bytes bytes = converted(i);
            os::OutputFile& file = files[i].emplace(outputs[i]);
            file.write(bytes);
            file.close();
        });
        for (auto& file : files)
            if (file)
                file->commit();
    } catch (const Error&) {
        if (made_folder)
            os::remove(folder);
        throw;
    }
}

/// A few images at a time, for the same reason.
void write_joined(const os::Output& output, std::size_t count, const Converter& converted) {
    if (count == 1)
        return os::write_file(output, converted(0));
    const os::InterruptGuard guard;
    os::OutputFile file(output, os::Delivery::at_commit);
    for (std::size_t done = 0; done < count;) {
        std::vector<Bytes> batch(std::min(count - done, 4 * os::processor_count()));
        os::for_each_index(batch.size(), os::processor_count(), [&](std::size_t i) { batch[i] = converted(done + i); });
        for (const Bytes& part : batch)
            file.write(part);
        done += batch.size();
    }
    file.commit();
}

Status convert(Context& context) {
    const Words images = with_folders_opened(context.args.operands);
    const ImageOptions options = image_options_of(context.args);
    const os::Path output = context.output_path();
    const bool new_folder = images.size() > 1 && !os::exists(output) && os::stem_of(output) == os::file_name(output);
    const bool into_folder = output != "-" && (output.ends_with('/') || os::is_folder(output) || new_folder);
    const Format format = format_of(context.args, output, into_folder);
    const CHeader header = c_header_of(context, format);
    const Words outputs = plan_outputs(images, output, format, into_folder);
    if (format != Format::stream && format != Format::c)
        Context::refuse_terminal(output);

    std::vector<Size> sizes(images.size());
    const Converter convert_one = [&](std::size_t i) {
        os::throw_if_stopped();
        const Bitmap bitmap = to_bitmap(load_image(images[i], context.decoding(options)), options);
        sizes[i] = bitmap.size();
        return encode_as(format, bitmap, header, images[i]);
    };
    if (into_folder)
        write_apart(output, outputs, convert_one);
    else
        write_joined(output, images.size(), convert_one);

    Json converted = Json::array();
    for (std::size_t i = 0; i < images.size(); ++i) {
        if (format == Format::stream && sizes[i].area() > intelligent::max_drawn_pixels)
            context.warn(format_text("{} is {}: the display will store it, but draws at most {} pixels; see --resize",
                                     os::input_name(images[i]), to_text(sizes[i]), intelligent::max_drawn_pixels));
        converted.push(Json::object(
            {{"image", images[i]}, {"output", outputs[i]}, {"width", sizes[i].width}, {"height", sizes[i].height}}));
    }
    context.result(Json::object({{"ok", true}, {"images", converted}}));
    return Status::done;
}

} // namespace

Command bitmap_convert() {
    return {
        "bitmap convert",
        "IMAGE...",
        "Convert PNG, BMP, JPEG, GIF, WebP or SVG images to RGB565.",
        "stream is the display's bitmap command; raw has the high byte first and raw-le the low; c is a header for "
        "C and C++; png shows what the "
        "display will show. Into a folder, images are converted in parallel, and either all are written or none.",
        Options{
            output_option("FILE|DIR", "Where to write. Default: standard output."),
            {"format", "NAME", "What to write. Default: by the output's suffix (.h, .png, .raw), or else stream.", 0,
             format_names()},
            {"name", "NAME", "C: what the array is named after. Default: the image's file."},
            {"byte-order", "ORDER", "C: little swaps the two bytes of each pixel. Default: big.", 0, {"little", "big"}},
            {"attribute", "WORD", "C: an attribute for the array, such as PROGMEM."}} +
            image_options(),
        {"idisp bitmap convert logo.png -o logo.h",
         "idisp bitmap convert logo.png photo.png --resize 64x64 --format raw -o icons/"},
        convert};
}

} // namespace idisp::cli
