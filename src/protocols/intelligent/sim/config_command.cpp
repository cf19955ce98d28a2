#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/intelligent/sim/commands.hpp"

namespace idisp::sim {
namespace {

class ConfigCommand final : public RunningCommand {
public:
    explicit ConfigCommand(Board& board) : board_(board) {}

    [[nodiscard]] Need need() const override {
        if (step_ == Step::data)
            return Need::hex_pair;
        if (step_ == Step::spare_cr)
            return Need::spare_cr;
        return step_ == Step::ended ? Need::nothing : Need::line;
    }

    void resume(std::string_view input) override {
        switch (step_) {
        case Step::screen_count:
            return take_screen_count(leading_number(input));
        case Step::screen_word:
            step_ = Step::object_count;
            if (without_end(input) != "screen")
                end(format_text("[cl] Unexpected input - wanted screen, got {}. ", without_end(input)));
            return;
        case Step::object_count:
            return take_object_count(leading_number(input));
        case Step::type:
            return take_type(without_end(input));
        case Step::field:
            return take_field(leading_number(input));
        case Step::data:
            return take_data(input);
        case Step::spare_cr:
            --objects_left_;
            if (keep(data_))
                next_object();
            return;
        case Step::ended:
            return;
        }
    }

private:
    enum class Step : std::uint8_t { screen_count, screen_word, object_count, type, field, data, spare_cr, ended };

    void take_screen_count(int count) {
        if (count < 1 || count > intelligent::max_config_screens)
            return end(format_text("[cl] Got {}, which is not a valid number of screens.", count));
        board_.say(format_text("[cl] Ok, expecting {} screens worth of data.", count));
        screens_ = count;
        step_ = Step::screen_word;
    }

    void take_object_count(int count) {
        board_.say(format_text("[cl] Ok, expecting {} objects for current screen.", count));
        if (!open_sector())
            return;
        buffer_ = store::words({count_of(sectors_), count});
        sectors_.push_back(sector_);
        objects_left_ = count;
        next_object();
    }

    void take_type(std::string_view word) {
        const auto type = intelligent::find_type(word);
        if (!type)
            return end(format_text("[cl] Object type {} not recognized. ", word));
        header_ = {number_of(*type)};
        step_ = Step::field;
    }

    void take_field(int value) {
        header_.push_back(value);
        if (count_of(header_) < intelligent::object_header_size / 2)
            return;
        board_.say(format_text("[Type {:2}; id {:3}, beg<{:3}:{:3}>, end<{:3}:{:3}>, dLen {:4}]", header_[0],
                               header_[1], header_[2], header_[3], header_[4], header_[5], header_[6]));
        if (value > intelligent::max_object_data)
            return end(format_text("[cl] Object (id={}) data exceeds MAX_DATA_SIZE = {}.", header_[1],
                                   intelligent::max_object_data));
        data_.clear();
        step_ = value > 0 ? Step::data : Step::spare_cr;
        keep(store::words(header_));
    }

    void take_data(std::string_view pair) {
        const auto byte = hex_pair_value(pair);
        if (!byte)
            return end(format_text("[cl] Error reading hex data of object with id {} ", header_[1]));
        data_.push_back(*byte);
        if (count_of(data_) == header_.back())
            step_ = Step::spare_cr;
    }

    void next_object() {
        step_ = Step::type;
        if (objects_left_ > 0)
            return;
        board_.write(sector_, buffer_);
        step_ = Step::screen_word;
        if (count_of(sectors_) == screens_)
            finish();
    }

    void finish() {
        board_.say("[cl] All screens' data received.");
        if (screens_ > board_.firmware.screens_stored) {
            board_.hazard(format_text("this firmware stores only {} screens", board_.firmware.screens_stored));
            sectors_.resize(static_cast<std::size_t>(board_.firmware.screens_stored));
        }
        board_.say(format_text("Gconf screens {} ", sectors_.size()));
        const Bytes list = store::screen_list_bytes(sectors_);
        board_.mumble("J ");
        for (const std::uint8_t byte : list)
            board_.mumble(format_text("{} ", byte));
        board_.erase(store::screen_list_sector);
        board_.write(store::screen_list_sector, list);
        end(format_text("[cl] Config from UART finished. Furthest sector written to: {} ", sector_));
    }

    /// Adds bytes to the screen, writing out each sector that they fill. False if the store is used up.
    bool keep(ByteView bytes) {
        append(buffer_, bytes);
        while (count_of(buffer_) > intelligent::sector_size) {
            board_.write(sector_, ByteView(buffer_).first(intelligent::sector_size));
            buffer_.erase(buffer_.begin(), buffer_.begin() + intelligent::sector_size);
            if (!open_sector())
                return false;
        }
        return true;
    }

    bool open_sector() {
        if (++sector_ > intelligent::screen_sectors) {
            end("[cl] Error: no more free sectors for screens."); // no recording shows the firmware's own words
            return false;
        }
        board_.erase(sector_);
        return true;
    }

    void end(std::string_view line) {
        board_.say(line);
        step_ = Step::ended;
    }

    Board& board_;
    Step step_ = Step::screen_count;
    int screens_ = 0;
    int objects_left_ = 0;
    int sector_ = 0;
    std::vector<int> sectors_;
    std::vector<int> header_;
    Bytes data_;
    Bytes buffer_;
};

} // namespace

std::unique_ptr<RunningCommand> start_config(Board& board) {
    return std::make_unique<ConfigCommand>(board);
}

} // namespace idisp::sim
