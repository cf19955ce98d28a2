#include "idisp/protocols/intelligent/upload.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::intelligent {
namespace {

class Uploader {
public:
    Uploader(Flasher& flasher, const Content& content, const Plan& plan)
        : flasher_(flasher), content_(content), plan_(plan), earlier_cuts_(flasher.cut_bitmaps().size()) {}

    void run() {
        for (const BitmapNumber number : plan_.revocations)
            entries_.push_back({number, nullptr});
        next_number_ = number_of(plan_.first_number);
        try {
            bool skips_upload = plan_.first_upload_done;
            for (const auto slot : plan_.uploads) {
                const Bitmap& bitmap = content_.at_or_filler(slot);
                const auto number = static_cast<BitmapNumber>(next_number_);
                if (skips_upload)
                    ++next_number_;
                else
                    append(bitmap);
                skips_upload = false;
                if (slot)
                    entries_.push_back({number, &bitmap});
            }
        } catch (const Error& error) {
            const std::size_t stored = entries_.size() - plan_.revocations.size();
            const bool kept = error.status() == Status::interrupted && stored > 0;
            if (kept) {
                if (flasher_.cut_bitmaps().size() > earlier_cuts_) // the upload that was cut off has used up a number
                    ++next_number_;
                write_indexes();
            }
            throw error.after(format_text("{} of {} stored{}, and the screens are as they were", stored,
                                          counted(plan_.new_bitmaps(), "bitmap"), kept ? " for the next deploy" : ""));
        }
        write_indexes();
    }

private:
    void append(const Bitmap& bitmap) {
        const BitmapNumber number = flasher_.upload(bitmap, Room::confirmed);
        if (number_of(number) != next_number_)
            throw Error(
                Status::refused,
                format_text("the display stored a bitmap as number {} instead of {}", number_of(number), next_number_),
                "make sure that nothing else talks to it, and deploy again");
        ++next_number_;
    }

    /// A later deploy can reuse only the bitmaps that an index lists, so Ctrl-C does not stop this.
    void write_indexes() {
        flasher_.without_stopping([&] {
            for (std::span<const IndexEntry> left = entries_; !left.empty();) {
                const std::size_t count = std::min(left.size(), entries_per_index);
                append(encode_index(static_cast<BitmapNumber>(next_number_), left.first(count)));
                left = left.subspan(count);
            }
        });
    }

    Flasher& flasher_;
    const Content& content_;
    const Plan& plan_;
    std::size_t earlier_cuts_;
    std::vector<IndexEntry> entries_;
    int next_number_ = 0;
};

} // namespace

void upload_planned(Flasher& flasher, const Content& content, const Plan& plan) {
    Uploader(flasher, content, plan).run();
}

void compare_planned(const BitmapReport& store, const Content& content, const Plan& plan) {
    for (std::size_t i = 0; i < content.bitmaps.size(); ++i)
        compare_bitmap(store, plan.numbers[i], content.bitmaps[i]);
    const auto known = read_indexes(store, {});
    for (const BitmapNumber number : plan.numbers)
        if (!known.contains(number))
            throw read_back_differs("the index of the bitmaps is not as it was sent");
}

} // namespace idisp::intelligent
