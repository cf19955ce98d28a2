#include "idisp/layout/place/artwork.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/text/font_shelf.hpp"

#include <atomic>
#include <deque>
#include <future>

namespace idisp::layout {

namespace {

using Form = ImageSource::Form;

Artwork::Loaded convert(const os::Path& path, const ImageOptions& options, Form form) {
    os::refuse_special_file(path);
    const auto refuse_huge_face = [&](Size size) {
        constexpr std::int64_t largest_face = 4'000'000;
        if (form == Form::whole && options.resize.is_given() && size.area() > largest_face)
            throw bad_input(format_text("a button or slider cannot be resized to {}", to_text(size)),
                            "the screen is 480x320");
    };
    refuse_huge_face(options.resize.fixed().value_or(Size())); // before an SVG is drawn in that size
    Artwork::Loaded result;
    Image image = load_image(path, {options, [&](const Flaw& flaw) { result.flaws.push_back(flaw); }});
    result.size = options.size_for(image.size());
    refuse_huge_face(result.size);
    const auto corner = form == Form::whole ? std::nullopt : std::optional(intelligent::screen_area.size());
    if (form == Form::soft)
        result.soft = std::make_shared<Image>(with_soft_edges(std::move(image), options, corner));
    else
        result.pixels = std::make_shared<Bitmap>(to_bitmap(std::move(image), options, corner));
    return result;
}

} // namespace

struct Artwork::Icons {
    struct Job {
        os::Path path;
        ImageOptions options;
        Form form;
        std::promise<Loaded> promise = {};
        std::shared_future<Loaded> result = promise.get_future();
    };
    std::deque<Job> jobs;
    std::atomic<bool> is_abandoned = false;
    std::future<void> worker; ///< It is waited for when it goes.

    [[nodiscard]] const Job* find(const os::Path& path, const ImageSource& image) const {
        const auto found = std::find_if(jobs.begin(), jobs.end(), [&](const Job& job) {
            return job.path == path && job.options == image.options && job.form == image.form;
        });
        return found != jobs.end() ? &*found : nullptr;
    }

    void work() {
        os::for_each_index(jobs.size(), os::processor_count(), [&](std::size_t i) {
            try {
                jobs[i].promise.set_value(is_abandoned ? Loaded()
                                                       : convert(jobs[i].path, jobs[i].options, jobs[i].form));
            } catch (...) {
                jobs[i].promise.set_exception(std::current_exception());
            }
        });
    }
};

Artwork::Artwork(Source& source, os::Path folder, std::vector<Bitmap> written_out)
    : source_(source), folder_(std::move(folder)), bitmaps_(std::move(written_out)), written_out_(bitmaps_.size()),
      fonts_(std::make_unique<text::FontShelf>(folder_)), icons_(std::make_unique<Icons>()) {}

Artwork::~Artwork() {
    icons_->is_abandoned = true;
}

void Artwork::start_on_icons(const Layout& layout) {
    constexpr std::size_t most_icons = 128; // each result is kept, and can take a screenful of memory
    const auto is_icon = [](const ImageSource& image) {
        const Resize& wanted = image.options.resize;
        const Size roughly{wanted.width.value_or(wanted.height.value_or(0)),
                           wanted.height.value_or(wanted.width.value_or(0))};
        return image.is_svg() && roughly.area() <= intelligent::screen_area.size().area();
    };
    for (const Page& page : layout.screens)
        for (const Item& item : page.items)
            for (const ImageSource& image : item.broken ? std::vector<ImageSource>() : item.details->images())
                if (is_icon(image) && icons_->jobs.size() < most_icons &&
                    icons_->find(path_of(image), image) == nullptr)
                    icons_->jobs.push_back({.path = path_of(image), .options = image.options, .form = image.form});
    if (!icons_->jobs.empty())
        icons_->worker = std::async(std::launch::async, [icons = icons_.get()] { icons->work(); });
}

os::Path Artwork::path_of(const ImageSource& image) const {
    return os::join_path(folder_, image.file == "-" ? "./-" : image.file.value_or(""));
}

Artwork::Loaded Artwork::load(const ImageSource& image) {
    const ImageOptions& options = image.options;
    const Form form = image.form;
    constexpr std::int64_t most_pixels_kept = 8'000'000;
    if (!image.file)
        return {};
    const os::Path path = path_of(image);
    const auto [first, last] = conversions_.equal_range(path);
    for (auto known = first; known != last; ++known)
        if (known->second.options == options && known->second.form == form)
            return known->second.result;
    if (first == last && std::find(files_.begin(), files_.end(), path) == files_.end())
        files_.push_back(path);
    try {
        const Icons::Job* started = icons_->find(path, image);
        Loaded result = started != nullptr ? started->result.get() : convert(path, options, form);
        for (const Flaw& flaw : result.flaws)
            source_.report(flaw.spoils_picture ? Severity::warning : Severity::note, image.at, flaw.message);
        converted_pixels_ += (result.soft ? result.soft->size() : result.pixels->size()).area();
        if (converted_pixels_ > most_pixels_kept) {
            conversions_.clear();
            converted_pixels_ = 0;
        }
        conversions_.emplace(path, Conversion{options, form, result});
        return result;
    } catch (const Error& error) {
        report_unreadable(image, error);
        return {};
    }
}

void Artwork::report_unreadable(const ImageSource& image, const Error& error) {
    const os::Path path = path_of(image);
    if (error.status() == Status::interrupted)
        throw error;
    if (os::exists(path) || source_.saturated())
        return source_.error(image.at, error);
    const Words neighbours = os::list_folder(os::folder_of(path));
    source_.error(image.at, error.what(),
                  closest(os::file_name(path), neighbours) ? suggest(os::file_name(path), neighbours)
                                                           : "image paths start from the layout's folder");
}

const ButtonFaces& Artwork::button_faces(const FaceStyle& style) {
    for (const ButtonFaces& known : button_faces_)
        if (known.style == style)
            return known;
    return button_faces_.emplace_back(draw_button_faces(style));
}

std::vector<os::Path> Artwork::files() const {
    std::vector<os::Path> all = files_;
    all.insert(all.end(), fonts_->files().begin(), fonts_->files().end());
    return all;
}

intelligent::Slot Artwork::store(Bitmap bitmap) {
    const intelligent::ContentHash hash = intelligent::content_hash(bitmap);
    const auto [first, last] = slots_.equal_range(hash);
    for (auto known = first; known != last; ++known)
        if (bitmaps_.at(static_cast<std::size_t>(known->second)) == bitmap)
            return known->second;
    bitmaps_.push_back(std::move(bitmap));
    return slots_.emplace(hash, static_cast<intelligent::Slot>(bitmaps_.size() - 1))->second;
}

std::optional<intelligent::Slot> Artwork::written_out(intelligent::BitmapNumber number) const {
    if (static_cast<std::size_t>(number) >= written_out_)
        return std::nullopt;
    return static_cast<intelligent::Slot>(number);
}

} // namespace idisp::layout
