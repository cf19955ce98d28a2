#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/sim/commands.hpp"

namespace idisp::sim {
namespace {

class BitmapCommand final : public RunningCommand {
public:
    explicit BitmapCommand(Board& board)
        : board_(board), list_(store::BitmapList::read(board.flash)), sector_(list_.last_sector + 1) {
        if (sector_ > intelligent::last_bitmap_sector || list_.count >= intelligent::max_bitmaps)
            refuse(list_.last_sector);
    }

    [[nodiscard]] Need need() const override { return need_; }

    void resume(std::string_view input) override {
        if (need_ == Need::hex_pair)
            take_byte(input);
        else if (need_ == Need::spare_cr)
            finish();
        else if (!width_)
            width_ = leading_number(input);
        else
            begin({*width_, leading_number(input)});
    }

private:
    void begin(Size size) {
        board_.say(format_text("[cl] Okay, ready to parse bitmap #{}, size {}x{} pixels.", list_.count, size.width,
                               size.height));
        buffer_ = store::words({list_.count, size.width, size.height});
        bytes_left_ = 2 * size.area();
        progress_step_ = std::max<std::int64_t>(1, bytes_left_ / 10);
        ask_for_byte();
    }

    void ask_for_byte() {
        need_ = bytes_left_ > 0 ? Need::hex_pair : Need::spare_cr;
        if (bytes_left_ > 0 && bytes_left_ % progress_step_ == 0)
            board_.say(format_text("[cl] {} bytes left.", bytes_left_));
    }

    void take_byte(std::string_view pair) {
        const auto byte = hex_pair_value(pair);
        if (!byte) {
            board_.say(format_text("[cl] Error: Unexpected end of bitmap #{} data.", list_.count));
            board_.mumble(".");
            need_ = Need::spare_cr;
            return;
        }
        buffer_.push_back(*byte);
        --bytes_left_;
        if (bytes_left_ == 0 || count_of(buffer_) == intelligent::sector_size) {
            board_.erase(sector_);
            board_.write(sector_, buffer_);
            buffer_.clear();
            if (bytes_left_ > 0)
                ++sector_;
        }
        if (sector_ > intelligent::last_bitmap_sector) {
            board_.say("[cl] Warning: Ran out of external memory");
            need_ = Need::spare_cr;
            return;
        }
        ask_for_byte();
    }

    void finish() {
        const int number = list_.count++;
        list_.sectors.at(static_cast<std::size_t>(number)) = list_.last_sector + 1;
        list_.last_sector = sector_;
        board_.erase(store::bitmap_list_sector);
        board_.write(store::bitmap_list_sector, list_.bytes());
        board_.say(format_text("[cl] Bitmap #{} has been {}written.", number, bytes_left_ > 0 ? "PARTIALLY " : ""));
        need_ = Need::nothing;
    }

    void refuse(int last_used) {
        board_.say(format_text("[cl] Error trying to write bitmap to memory: No more free sectors. Last used: {} ",
                               last_used));
        need_ = Need::nothing;
    }

    Board& board_;
    store::BitmapList list_;
    int sector_;
    Need need_ = Need::line;
    std::optional<int> width_;
    std::int64_t bytes_left_ = 0;
    std::int64_t progress_step_ = 1;
    Bytes buffer_;
};

} // namespace

std::unique_ptr<RunningCommand> start_bitmap(Board& board) {
    return std::make_unique<BitmapCommand>(board);
}

void delete_bitmaps(Board& board) {
    board.erase(store::bitmap_list_sector);
    board.write(store::bitmap_list_sector, store::BitmapList().bytes());
    board.say("[cl] Bitmaps marked for delete.");
}

int leading_number(std::string_view line) {
    int value = 0;
    for (const char digit : trim(line)) {
        if (digit < '0' || digit > '9')
            break;
        value = (value * 10 + digit - '0') & 0xFFFF;
    }
    return value;
}

std::optional<std::uint8_t> hex_pair_value(std::string_view pair) {
    if (pair.size() < 2)
        return std::nullopt;
    const int high = hex_digit(pair[0]);
    const int low = hex_digit(pair[1]);
    if (high < 0)
        return 0;
    return low_byte(low < 0 ? high : high << 4 | low);
}

} // namespace idisp::sim
