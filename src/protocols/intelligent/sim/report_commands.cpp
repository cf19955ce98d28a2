#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/sim/commands.hpp"

namespace idisp::sim {
namespace {

void report_bitmap(Board& board, int sector, bool with_pixels) {
    constexpr std::size_t pixels_a_line = 8;
    const auto header = store::BitmapHeader::read(board.flash, sector);
    const bool limited = header.size.area() > intelligent::reported_pixels;
    if (limited && header.number != store::blank_word)
        board.say(format_text("[cl] Limiting number of pixels of bitmap {} down to 128 (from total size {})",
                              header.number, header.size.area()));
    board.say(format_text("[BR] Bitmap #{} stored @ sector {} is {}x{} pixels.", header.number, sector,
                          header.size.width, header.size.height));
    if (!with_pixels)
        return;
    const auto pixels = store::read_pixels(
        board.flash, sector, static_cast<std::size_t>(limited ? intelligent::reported_pixels : header.size.area()));
    board.say(
        format_text("[BR] It's first {} pixels are (newlines don't correspond to rows in bitmap!!):", pixels.size()));
    for (std::size_t first = 0; first < pixels.size(); first += pixels_a_line) {
        std::string line = "    ";
        for (std::size_t i = first; i < std::min(pixels.size(), first + pixels_a_line); ++i)
            line += format_text("{:04X} ", number_of(pixels[i]));
        board.say(line);
    }
}

/// A blank store announces 65535 bitmaps, and the firmware reads on past its list until it is reset.
class RunawayReport final : public RunningCommand {
public:
    RunawayReport(Board& board, bool with_pixels) : board_(board), with_pixels_(with_pixels) {
        board_.hazard("a report on blank flash never ends: reset the board");
    }

    [[nodiscard]] Need need() const override { return Need::time; }

    void resume(std::string_view /*input*/) override {
        report_bitmap(board_, store::blank_word, with_pixels_);
        board_.clock += 20ms; // at any pace, or the report would fill the memory
    }

private:
    Board& board_;
    bool with_pixels_;
};

} // namespace

std::unique_ptr<RunningCommand> start_bitmap_report(Board& board, bool with_pixels) {
    const auto list = store::BitmapList::read(board.flash);
    board.say(format_text("[BR] There are {} bitmaps in memory spanning sectors {} to {}.", list.count,
                          intelligent::first_bitmap_sector, list.last_sector));
    if (list.count > intelligent::max_bitmaps)
        return std::make_unique<RunawayReport>(board, with_pixels);
    for (int i = 0; i < list.count; ++i)
        report_bitmap(board, list.sectors.at(static_cast<std::size_t>(i)), with_pixels);
    board.say("[BR] Bitmap report finished.");
    return nullptr;
}

void report_screens(Board& board) {
    constexpr std::size_t screens_on_blank_chip = 255; // the firmware reads the count into one byte
    const bool blank = store::screen_list_is_blank(board.flash);
    const std::vector<int> sectors =
        blank ? std::vector<int>(screens_on_blank_chip, store::blank_word) : store::read_screen_list(board.flash);
    board.say(format_text("[PAS] Supplied gconf says there are {} screens.", sectors.size()));
    for (std::size_t i = 0; i < sectors.size(); ++i) {
        const auto screen = store::StoredScreen::read(board.flash, sectors[i], board.firmware);
        board.say(format_text("[PAS] Opening screen #{} stored @{} ", i, sectors[i]));
        if (blank)
            board.say(store::blank_screen_complaint);
        board.say(format_text("[PAS] [{} / {}] objects have been read.", screen.objects.size(), screen.announced));
        board.say("[PAS] Object report:");
        for (const intelligent::Object& object : screen.objects)
            board.say(format_text("[PAS] {} id={} from ({}, {}) to ({},{}), hex data ({}b) =[{}]", name_of(object.type),
                                  number_of(object.id), object.box.x, object.box.y, object.box.right(),
                                  object.box.bottom(), object.data.size(), lower_case(to_hex(object.data))));
        board.say(format_text("[PAS] End of screen #{} ", i));
    }
    board.say("[PAS] Finished. \n\n");
}

} // namespace idisp::sim
