#include "commands.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/folder.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/os/signals.hpp"
#include "image_formats.hpp"

namespace idisp::cli {
namespace {

void refuse_clashes(const Words& images, const Words& names, std::string_view what) {
    std::map<std::string, std::size_t> first;
    for (std::size_t i = 0; i < names.size(); ++i)
        if (const std::size_t other = first.emplace(names[i], i).first->second; other != i)
            throw bad_input(format_text("{} and {} would both be {} {}", images[other], images[i], what, names[i]),
                            "rename one, or convert them apart");
}

/// A single image that was named as a file never makes a new folder, so `-o logo` is a file then.
bool is_output_folder(const os::Path& output, const Words& operands) {
    if (output == "-")
        return false;
    const bool may_be_several = operands.size() > 1 || os::is_folder(operands.front());
    const bool is_new_without_suffix = !os::exists(output) && os::stem_of(output) == os::file_name(output);
    return output.ends_with('/') || os::is_folder(output) || (may_be_several && is_new_without_suffix);
}

/// Converts all images, and then writes all files or none.
class Conversion {
public:
    explicit Conversion(Context& context)
        : context_(context), images_(with_folders_opened(context.args.operands)), output_(context.output_path()),
          into_folder_(is_output_folder(output_, context.args.operands)),
          encoder_(context, into_folder_ ? "" : output_, images_.size()), results_(images_.size()) {
        if (const auto header = context.args.value("header"))
            header_.emplace(context.checked_output(*header));
        check_outputs();
    }

    void run() {
        const os::InterruptGuard guard;
        const bool makes_folder = into_folder_ && !os::exists(output_);
        try {
            if (into_folder_)
                stage_apart();
            else
                stage_joined();
            stage_header();
            for (std::optional<os::OutputFile>& file : staged_)
                if (file)
                    file->commit();
        } catch (const Error&) {
            staged_.clear();
            if (makes_folder)
                os::remove(output_);
            throw;
        }
    }

    [[nodiscard]] Status report() const {
        Json converted = Json::array();
        for (std::size_t i = 0; i < images_.size(); ++i) {
            const Size size = results_[i].size;
            if (encoder_.format() == Format::stream && size.area() > intelligent::max_drawn_pixels)
                context_.warn(
                    format_text("{} is {}: the display will store it, but draws at most {} pixels; see --resize",
                                os::input_name(images_[i]), to_text(size), intelligent::max_drawn_pixels));
            Json entry = Json::object({{"image", images_[i]},
                                       {"output", output_for(images_[i])},
                                       {"width", size.width},
                                       {"height", size.height}});
            if (context_.args.flag("frames"))
                entry.add("frames", results_[i].frames);
            converted.push(std::move(entry));
        }
        return context_.succeed({{"images", converted}});
    }

private:
    [[nodiscard]] os::Path output_for(const os::Path& image) const {
        return into_folder_ ? os::join_path(output_, name_for(image) + std::string(encoder_.suffix())) : output_;
    }

    void check_outputs() const {
        Words outputs;
        Words c_names;
        for (const os::Path& image : images_) {
            outputs.push_back(output_for(image));
            c_names.push_back(c_name(name_for(image)));
        }
        const Format format = encoder_.format();
        if (into_folder_)
            refuse_clashes(images_, outputs, "written to");
        else if (images_.size() > 1 && (format == Format::png || format == Format::lvgl_bin))
            throw bad_input(
                format_text("several images do not make one {}", format == Format::png ? "PNG" : "LVGL file"),
                "name a folder with -o DIR/");
        if (encoder_.writes_c())
            refuse_clashes(images_, c_names, "called");
        else if (format != Format::stream)
            Context::refuse_terminal(output_);
    }

    /// A header keeps its time if it is unchanged. But the output is what make and ninja compare with the images, so it
    /// must not stay older than one of them, or they would convert at every build.
    [[nodiscard]] os::IfUnchanged if_unchanged(const os::Path& output, std::span<const os::Path> images) const {
        const auto is_newer = [&](const os::Path& image) { return os::is_newer(image, output); };
        const bool may_stay = encoder_.writes_whole_header() && std::none_of(images.begin(), images.end(), is_newer);
        return may_stay ? os::IfUnchanged::keep : os::IfUnchanged::write;
    }

    Bytes convert(std::size_t index) {
        os::throw_if_stopped();
        results_[index] = encoder_.encode(images_[index]);
        return std::move(results_[index].bytes);
    }

    /// Each result waits on disk, so that memory does not grow with the number of images.
    void stage_apart() {
        staged_.resize(images_.size());
        os::make_folders(output_);
        os::for_each_index(images_.size(), os::processor_count(), [&](std::size_t i) {
            const Bytes bytes = convert(i);
            const os::Path output = output_for(images_[i]);
            os::OutputFile& file =
                staged_[i].emplace(output, os::Delivery::at_once, if_unchanged(output, {&images_[i], 1}));
            file.write(bytes);
            file.close();
        });
    }

    /// A few images at a time, for the same reason.
    void stage_joined() {
        const bool has_more_to_come = images_.size() > 1 || header_;
        const os::Delivery delivery = has_more_to_come ? os::Delivery::at_commit : os::Delivery::at_once;
        os::OutputFile file(output_, delivery, if_unchanged(output_, images_));
        for (std::size_t done = 0; done < images_.size();) {
            std::vector<Bytes> batch(std::min(images_.size() - done, 4 * os::processor_count()));
            os::for_each_index(batch.size(), os::processor_count(),
                               [&](std::size_t i) { batch[i] = convert(done + i); });
            for (const Bytes& part : batch)
                file.write(part);
            done += batch.size();
        }
        staged_.emplace_back(std::move(file));
    }

    void stage_header() {
        if (!header_)
            return;
        os::OutputFile file(*header_, os::Delivery::at_commit, os::IfUnchanged::keep);
        for (const ImageEncoder::Encoded& result : results_)
            file.write(as_bytes(result.declarations));
        staged_.emplace_back(std::move(file));
    }

    Context& context_;
    Words images_;
    os::Path output_;
    bool into_folder_;
    ImageEncoder encoder_;
    std::optional<os::Output> header_;
    std::vector<ImageEncoder::Encoded> results_; ///< Without their bytes.
    std::vector<std::optional<os::OutputFile>> staged_;
};

Status convert(Context& context) {
    Conversion conversion(context);
    conversion.run();
    return conversion.report();
}

} // namespace

Command bitmap_convert() {
    return {
        "bitmap convert",
        "IMAGE...",
        "Convert PNG, BMP, JPEG, GIF, WebP or SVG images to RGB565.",
        "stream is the display's bitmap command; raw has the high byte first and raw-le the low; c is for C and C++; "
        "png shows what the display will show; lvgl and lvgl-bin are for LVGL 9, as C or as a file. An IMAGE may be a "
        "folder of images. Into a folder, images are converted in parallel, and either all are written or none.",
        Options{
            output_option("FILE|DIR", "Where to write. Default: standard output."),
            {"format", "NAME", "What to write. Default: by the output's suffix (.h, .c, .png, .raw), or else stream.",
             0, format_names},
            {"frames", "", "Every frame of an animation, one after the other. In C also their times."},
            {"header", "FILE", "C: make the output a C file to link, and declare it in this header."},
            {"mask", "", "C: also a bit for each pixel that is opaque, as Adafruit GFX takes it."},
            {"name", "NAME", "C: what the array is named after. Default: the image's file."},
            {"byte-order", "ORDER", "C: little swaps the two bytes of each pixel. Default: big.", 0, byte_order_names},
            {"attribute", "WORD", "C: an attribute for the array, such as PROGMEM."}} +
            image_options(),
        {"idisp bitmap convert logo.png -o logo.h",
         "idisp bitmap convert logo.png --format lvgl --resize 64x -o logo.c --header logo.h",
         "idisp bitmap convert logo.png photo.png --resize 64x64 --format raw -o icons/"},
        convert};
}

} // namespace idisp::cli
