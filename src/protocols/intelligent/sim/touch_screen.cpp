#include "idisp/protocols/intelligent/sim/touch_screen.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/sim/commands.hpp"
#include "idisp/protocols/intelligent/sim/label_reader.hpp"

namespace idisp::sim {
namespace {

using intelligent::Object;
using intelligent::ObjectType;

/// Unused entries of the firmware's touch table are all zero, and so lie under a touch at (0, 0).
constexpr int touch_table_size = intelligent::published_firmware.touchable_objects;

void write_over(Words& lines, std::string_view text, bool has_background) {
    const Words written = split(text.substr(0, text.find('\0')), '\n');
    lines.resize(std::max(lines.size(), written.size()));
    for (std::size_t row = 0; row < written.size(); ++row) {
        lines[row].resize(std::max(lines[row].size(), written[row].size()), ' ');
        for (std::size_t column = 0; column < written[row].size(); ++column) {
            const char letter = written[row][column];
            char& shown = lines[row][column];
            if (has_background || letter != ' ')
                shown = letter;
        }
    }
}

bool under(const Rect& box, Point point) {
    return point.x >= box.x && point.x <= box.right() && point.y >= box.y && point.y <= box.bottom();
}

} // namespace

TouchScreen::TouchScreen(Board& board, const Font& font)
    : board_(board),
      renderer_(board.firmware, font, [this](intelligent::BitmapNumber number) { return load_bitmap(number); }),
      font_(font) {}

void TouchScreen::show(int screen) {
    current_ = screen;
    if (screen >= board_.firmware.screens_shown) {
        board_.hazard(format_text("showing screen {} corrupts this firmware's memory", screen));
        current_ = 0;
    }
    redraw();
}

void TouchScreen::redraw() {
    const std::vector<int> sectors = store::read_screen_list(board_.flash);
    screens_ = count_of(sectors);
    bitmaps_ = store::BitmapList::read(board_.flash);
    objects_.clear();
    if (current_ < screens_) // a config does not change the number, so that screen may be gone
        objects_ =
            store::StoredScreen::read(board_.flash, sectors.at(static_cast<std::size_t>(current_)), board_.firmware)
                .objects;
    texts_.clear();
    turns_.clear();
    drawn_ = false;

    board_.stall(board_.times.lcd_reset);
    for (const char* line : {"I2C write register", "status 0 ", "Write control I2C",
                             "0Something changed. Redrawing display and updating bitmap list."})
        board_.say(line);
    // The document defines no log. Its profile tells the screen too, but not in the words that mark the published one.
    const bool is_published = board_.firmware.name == intelligent::published_firmware.name;
    board_.say(format_text("Current screen{}: {}", is_published ? " is" : "", current_));
    if (store::screen_list_is_blank(board_.flash))
        board_.say(store::blank_screen_complaint);
    int index = 0;
    for (const Object& object : objects_) {
        log_drawing(object);
        if (index >= board_.firmware.touchable_objects)
            continue;
        board_.say("");
        board_.say(format_text(" [TCH] Element registered with index: {}", index++));
        board_.say(format_text(" on page: {} on layer: 0", current_));
        board_.say(format_text(" [TCH] Element values: {} {} {} {} 536871936 {} {} {}", object.box.x,
                               object.box.right(), object.box.y, object.box.bottom(), number_of(object.type),
                               number_of(object.id), number_of(object.id)));
    }
}

void TouchScreen::log_drawing(const Object& object) {
    board_.say(format_text("[OV] Drawing {} id {} ", name_of(object.type), number_of(object.id)));
    Bytes data = object.data;
    data.resize(std::max<std::size_t>(data.size(), 8));
    const auto word = [&](std::size_t at) { return read_u16(data, at, ByteOrder::big); };
    const std::size_t first = object.type == ObjectType::screenbutton ? 1 : 0;
    if (object.type == ObjectType::label) {
        board_.say(format_text("Label scale {} hspace {} textcolor {:04x} ", data[0], data[1], word(4)));
        spend_on_glyphs(data.size() - 8);
    } else if (object.type == ObjectType::interactivelabel) {
        board_.say("[OV] Warning: drawObjectToLcd() does nothing for interactivelabel. Call "
                   "drawInteractiveLabelToLcd() instead.");
    } else if (const auto sector = sector_of(word(first)); sector && object.type != ObjectType::rectangle) {
        const std::size_t scale_at = object.type == ObjectType::picture ? 2 : first + 4;
        const int scale = object.type == ObjectType::slider ? 1 : word(scale_at);
        const std::int64_t pixels = store::BitmapHeader::read(board_.flash, *sector).size.area();
        board_.say(format_text("[OV] Drawing bitmap at [{} , {}], {} pixels, scale = {}", object.box.x, object.box.y,
                               pixels, scale));
        board_.stall(pixels <= intelligent::max_drawn_pixels ? board_.times.pixel * pixels : 0s);
    }
}

void TouchScreen::spend_on_glyphs(std::size_t count) {
    board_.stall(times(board_.times.pixel * Font::cell.area(), count));
}

void TouchScreen::touch(Point point) {
    board_.say(format_text("TOUCH = X: {},Y: {}", point.x, point.y));
    std::optional<int> next_screen;
    const int registered = std::min(count_of(objects_), board_.firmware.touchable_objects);
    for (const Object& object : std::span(objects_).first(static_cast<std::size_t>(registered))) {
        if (!under(object.box, point))
            continue;
        const int id = number_of(object.id);
        log_hit(object.box, number_of(object.type));
        if (object.type == ObjectType::button) {
            board_.say("[TCH] Button was pressed");
            send_event(format_text("Type:2 ID:{}", id));
            press(object);
        } else if (object.type == ObjectType::screenbutton) {
            press(object);
            // Each screenbutton under the finger moves on at once, so several on one spot add up.
            if (board_.firmware.ignores_targets || object.data.empty())
                next_screen = (next_screen.value_or(current_) + 1) % screens_;
            else
                next_screen = object.data[0];
            board_.say(format_text("Current screen , Total screens : {} {} ", *next_screen, screens_));
            board_.say("[TCH] Screenbutton was pressed");
            send_event(format_text("Type:5 ID:{} Value:{} ", id, *next_screen));
        } else if (object.type == ObjectType::slider) {
            log_drawing(object);
            const int value = renderer().draw_slider(object, point.x);
            send_event(format_text("Type:6 ID:{} Value: {}", id, value));
        }
    }
    for (int unused = registered; unused < touch_table_size && point == Point{}; ++unused) {
        log_hit({}, 0);
        board_.ext.transmit(as_bytes("Type:0 ID:0"), board_.clock);
        board_.say("Type:0 ID:0[TCH] Unknown element type 0");
    }
    board_.say("Write control I2C");
    board_.mumble("0");
    if (next_screen)
        show(*next_screen);
}

void TouchScreen::log_hit(const Rect& box, int type) {
    for (const char* heading : {" GETTING PRESSED ELEMENT ", " PRESSED ELEMENT "})
        board_.say(format_text("{}\n\r X: {}\n\r X1: {}\n\r Y: {}\n\r Y1: {}", heading, box.x, box.right(), box.y,
                               box.bottom()));
    board_.say(format_text(" TYPE: {}", type));
    board_.say(format_text("[TCH] Element type is: {}", type));
}

void TouchScreen::press(const Object& button) {
    for (const bool pressed : {true, false}) {
        log_drawing(button);
        renderer().draw_button(button, pressed);
        board_.stall(pressed ? board_.times.press : 0s);
    }
}

void TouchScreen::send_event(const std::string& text) {
    board_.ext.transmit(as_bytes(text + "\n\r"), board_.clock);
    board_.say(text);
}

void TouchScreen::message(std::string_view line) {
    if (line.size() > intelligent::max_text_message)
        return board_.hazard("a message of more than 127 bytes on the ext port corrupts the firmware's memory");
    if (!line.starts_with('s'))
        return board_.say("[epc] Unexpected command char. Only 's' is currently supported.");
    const std::size_t space = line.find(' ');
    if (space == std::string_view::npos)
        return board_.say(format_text("[epc] Space not found in message. ({})", line));
    if (store::screen_list_is_blank(board_.flash)) {
        board_.hangs = true; // it searches 65535 objects, and reads past the end of its memory
        return board_.hazard("a text hangs a board that has never had any screens, until it is reset");
    }
    const auto id = static_cast<intelligent::ObjectId>(leading_number(line.substr(1)));
    const Object* label = find_label(id);
    if (label == nullptr)
        return board_.say(format_text("[epc] Object id {} not on this page.", number_of(id)));
    const std::string_view text = without_end(line).substr(space + 1);
    const bool has_background = label->data.size() > 3 && label->data[3] != 0;
    write_over(texts_[id], text, has_background);
    turns_[id] = ++messages_drawn_;
    renderer().draw_text(*label, as_bytes(text));
    spend_on_glyphs(text.size());
    if (board_.on_text)
        board_.on_text(as_bytes(text), board_.clock);
}

const Object* TouchScreen::find_label(intelligent::ObjectId id) const {
    for (const Object& object : objects_)
        if (object.id == id && object.type == ObjectType::interactivelabel)
            return &object;
    return nullptr;
}

std::map<intelligent::ObjectId, layout::LabelView> TouchScreen::read_labels() const {
    const LabelReader reader{
        .frame = renderer_.frame(), .without_texts = without_texts_, .font = font_, .firmware = board_.firmware};
    std::map<intelligent::ObjectId, layout::LabelView> views;
    for (const auto& [id, lines] : texts_) {
        views[id] = reader.read(*find_label(id), lines);
        views[id].turn = turns_.at(id);
    }
    return views;
}

intelligent::Renderer& TouchScreen::renderer() {
    if (!drawn_) {
        renderer_.clear();
        for (const Object& object : objects_)
            renderer_.draw(object);
        without_texts_ = renderer_.frame();
        drawn_ = true;
    }
    return renderer_;
}

std::optional<int> TouchScreen::sector_of(int bitmap) const {
    if (bitmap >= bitmaps_.count || bitmaps_.count > intelligent::max_bitmaps)
        return std::nullopt;
    return bitmaps_.sectors.at(static_cast<std::size_t>(bitmap));
}

std::optional<Bitmap> TouchScreen::load_bitmap(intelligent::BitmapNumber number) const {
    const auto sector = sector_of(number_of(number));
    const Size size = sector ? store::BitmapHeader::read(board_.flash, *sector).size : Size{};
    if (!sector || size.area() > intelligent::max_drawn_pixels)
        return std::nullopt;
    return Bitmap(size, store::read_pixels(board_.flash, *sector, static_cast<std::size_t>(size.area())));
}

} // namespace idisp::sim
