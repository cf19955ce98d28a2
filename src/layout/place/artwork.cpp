#include "idisp/layout/place/artwork.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/text/font_shelf.hpp"

#include <deque>
#include <future>
#include <thread>

namespace idisp::layout {

namespace {

Artwork::Loaded convert(const os::Path& path, const ImageOptions& options, Artwork::Form form) {
    constexpr std::int64_t largest_face = 4'000'000;
    os::refuse_special_file(path);
    if (form == Artwork::Form::whole && options.resize && options.resize->area() > largest_face)
        throw bad_input(format_text("a button or slider cannot be resized to {}", to_text(*options.resize)),
                        "the screen is 480x320");
    Artwork::Loaded result;
    Image image = load_image(path, {options, [&](const Flaw& flaw) { result.flaws.push_back(flaw); }});
    result.size = options.resize.value_or(image.size());
    const auto corner = form == Artwork::Form::whole ? std::nullopt : std::optional(display::screen_area.size());
    if (form != Artwork::Form::soft) {
        result.pixels = std::make_shared<Bitmap>(to_bitmap(std::move(image), options, corner));
        return result;
    }
    result.has_transparency = options.key || std::any_of(image.pixels().begin(), image.pixels().end(),
                                                         [](Rgba pixel) { return pixel.a != 255; });
    result.soft = std::make_shared<Image>(keyed_and_sized(std::move(image), options, corner));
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
    std::jthread worker;

    [[nodiscard]] const Job* find(const os::Path& path, const Item& item) const {
        const auto found = std::find_if(jobs.begin(), jobs.end(), [&](const Job& job) {
            return job.path == path && job.options == item.image_options && job.form == form_for(item);
        });
        return found != jobs.end() ? &*found : nullptr;
    }

    void work(const std::stop_token& stop) {
        os::for_each_index(jobs.size(), os::processor_count(), [&](std::size_t i) {
            try {
                jobs[i].promise.set_value(stop.stop_requested() ? Loaded()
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

Artwork::~Artwork() = default;

void Artwork::start_on_icons(const Layout& layout) {
    constexpr std::size_t most_icons = 128; // each result is kept, and can take a screenful of memory
    for (const Page& page : layout.screens)
        for (const Item& item : page.items)
            if (!item.broken && item.face.is_svg() && icons_->jobs.size() < most_icons &&
                item.image_options.resize.value_or(Size()).area() <= display::screen_area.size().area() &&
                icons_->find(path_of(item.face), item) == nullptr)
                icons_->jobs.push_back({path_of(item.face), item.image_options, form_for(item)});
    if (!icons_->jobs.empty())
        icons_->worker = std::jthread([icons = icons_.get()](const std::stop_token& stop) { icons->work(stop); });
}

os::Path Artwork::path_of(const Face& face) const {
    return os::join_path(folder_, face.image == "-" ? "./-" : face.image.value_or(""));
}

Artwork::Form Artwork::form_for(const Item& item) {
    return item.blends ? Form::soft : item.type == ItemType::picture ? Form::screenful : Form::whole;
}

Artwork::Loaded Artwork::load(const Face& face, const Item& item) {
    const ImageOptions& options = item.image_options;
    const Form form = form_for(item);
    constexpr std::int64_t most_pixels_kept = 8'000'000;
    if (!face.image)
        return {};
    const os::Path path = path_of(face);
    const auto [first, last] = conversions_.equal_range(path);
    for (auto known = first; known != last; ++known)
        if (known->second.options == options && known->second.form == form)
            return known->second.result;
    if (first == last && std::find(files_.begin(), files_.end(), path) == files_.end())
        files_.push_back(path);
    try {
        const Icons::Job* started = icons_->find(path, item);
        Loaded result = started != nullptr ? started->result.get() : convert(path, options, form);
        for (const Flaw& flaw : result.flaws)
            source_.report(flaw.spoils_picture ? Severity::warning : Severity::note, face.at, flaw.message);
        converted_pixels_ += (result.soft ? result.soft->size() : result.pixels->size()).area();
        if (converted_pixels_ > most_pixels_kept) {
            conversions_.clear();
            converted_pixels_ = 0;
        }
        conversions_.emplace(path, Conversion{options, form, result});
        return result;
    } catch (const Error& error) {
        report_unreadable(face, error);
        return {};
    }
}

void Artwork::report_unreadable(const Face& face, const Error& error) {
    const os::Path path = path_of(face);
    if (error.status() == Status::interrupted)
        throw error;
    if (os::exists(path) || source_.saturated())
        return source_.error(face.at, error);
    const Words neighbours = os::list_folder(os::folder_of(path));
    source_.error(face.at, error.what(),
                  closest(os::file_name(path), neighbours) ? suggest(os::file_name(path), neighbours)
                                                           : "image paths start from the layout's folder");
}

std::vector<text::FontFile> Artwork::fonts_of(const Item& item) {
    std::vector<text::FontFile> files;
    for (const std::string& name : item.fonts) {
        try {
            files.push_back(fonts_->find(name, item.weight));
        } catch (const Error& error) {
            source_.error(item.font_at, error);
        }
    }
    if (files.size() < item.fonts.size())
        return {};
    const auto comes_close = [&](const text::FontFile& file) {
        constexpr int close_enough = 200;
        return !item.weight ||
               std::abs(number_of(fonts_->open(file)->weight()) - number_of(*item.weight)) <= close_enough;
    };
    if (!files.empty() && std::none_of(files.begin(), files.end(), comes_close))
        source_.warn(item.font_at,
                     format_text("{} has no weight near {}, and is drawn at {}", quote(item.fonts[0]),
                                 number_of(item.weight.value_or(text::Weight::regular)),
                                 number_of(fonts_->open(files[0])->weight())),
                     "name a variable font, an installed family, or the file of that weight");
    return files;
}

std::vector<os::Path> Artwork::files() const {
    std::vector<os::Path> all = files_;
    all.insert(all.end(), fonts_->files().begin(), fonts_->files().end());
    return all;
}

display::Slot Artwork::store(Bitmap bitmap) {
    const display::ContentHash hash = display::content_hash(bitmap);
    const auto [first, last] = slots_.equal_range(hash);
    for (auto known = first; known != last; ++known)
        if (bitmaps_.at(static_cast<std::size_t>(known->second)) == bitmap)
            return known->second;
    bitmaps_.push_back(std::move(bitmap));
    return slots_.emplace(hash, static_cast<display::Slot>(bitmaps_.size() - 1))->second;
}

std::optional<display::Slot> Artwork::written_out(display::BitmapNumber number) const {
    if (static_cast<std::size_t>(number) >= written_out_)
        return std::nullopt;
    return static_cast<display::Slot>(number);
}

} // namespace idisp::layout
