#include "idisp/layout/types/button.hpp"

#include "idisp/base/format.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/face.hpp"
#include "idisp/layout/place/font_text.hpp"

#include <numeric>

namespace idisp::layout {
namespace {

/// How far a caption that is not centred stays from the edge of its button.
constexpr int caption_margin = 8;

/// The size of a generated button that is given none.
Size default_button_size(Size caption) {
    constexpr Size smallest{80, 44};
    constexpr Size padding{32, 20};
    return {std::max(smallest.width, caption.width + padding.width),
            std::max(smallest.height, caption.height + padding.height)};
}

/// The display starts all lines at one x, so the shorter ones get spaces in front.
Bytes aligned_lines(ByteView text, Align align) {
    Words lines = split(as_text(text), '\n');
    std::size_t longest = 0;
    for (const std::string& line : lines)
        longest = std::max(longest, line.size());
    for (std::string& line : lines)
        line.insert(0, static_cast<std::size_t>(offset_for(align, static_cast<int>(longest - line.size()))), ' ');
    return to_bytes(join(lines, "\n"));
}

/// The smallest enlargement at which a face of this size can be drawn.
int scale_for(Size size) {
    int scale = 1;
    while (Size{size.width / scale, size.height / scale}.area() > intelligent::max_drawn_pixels)
        ++scale;
    return scale;
}

/// `face` is what the caption has to stay on.
std::optional<TextFlaw> caption_flaw(const FontText& caption, Rect face, const intelligent::Firmware& firmware) {
    if (auto flaw = caption.cut_word("button", caption_margin))
        return flaw;
    const Rect ink = caption.ink();
    if (ink.empty() || face.contains(ink))
        return cut_by_screen_edge(ink, firmware);
    // A centred caption needs as much room on one side as its accents and tails take on the other.
    const Rect block = caption.block;
    const int beside = std::max({0, block.x - ink.x, ink.right() - block.right()});
    const int above = std::max({0, block.y - ink.y, ink.bottom() - block.bottom()});
    const Size needed{block.width + 2 * beside, block.height + 2 * above};
    const Size enough{std::max(needed.width, ink.right() - face.x), std::max(needed.height, ink.bottom() - face.y)};
    return overflow(needed, face.size(), "button", enough);
}

/// A button is one of four kinds: its face is an image or generated, and its caption is in a font or the built-in one.
class ButtonPlacer {
public:
    ButtonPlacer(const Button& button, const Item& item, ScreenBuilder& screen)
        : button_(button), caption_(button.caption), item_(item), screen_(screen) {}

    void place() {
        if (button_.is_invisible)
            return place_invisible();
        if (!screen_.check_length(item_, caption_.length()))
            return;
        if (!caption_.has_font())
            return button_.image.given() ? place_image() : place_generated();
        std::optional<int> wrap_width;
        if (item_.width)
            wrap_width = *item_.width - caption_margin;
        set_in_size_ = caption_.typesetter(screen_, wrap_width);
        if (set_in_size_)
            return button_.image.given() ? place_image_with_font() : place_flat_with_font();
    }

private:
    struct Faces {
        Face up;
        Face down;
        int scale = 1;
    };

    void place_invisible() {
        const intelligent::Slot nothing = screen_.artwork().store(Bitmap({1, 1}, Rgb565::transparent));
        screen_.add_press_area(item_, item_.box({}), {}, [nothing](Placed& placed, const Bitmap& /*screen*/) {
            placed.linkable.slots = {nothing, nothing};
        });
    }

    void place_image() {
        if (const std::optional<Faces> faces = load_faces())
            add_button(*faces, item_.box(faces->up.size_at(faces->scale)));
    }

    void place_generated() {
        const Rect box = item_.box(default_button_size(ink_size(caption_.characters, caption_style(std::nullopt))));
        if (!check_generated_size(box))
            return;
        const int scale = scale_for(box.size());
        const ButtonFaces& drawn = screen_.artwork().button_faces({.size = {box.width / scale, box.height / scale},
                                                                   .color = button_.color,
                                                                   .radius = button_.radius / scale,
                                                                   .backdrop = screen_.color_beneath(box),
                                                                   .border = divide_up(button_.border, scale),
                                                                   .edge = button_.border_color});
        add_button({.up = {.pixels = drawn.up}, .down = {.pixels = drawn.down}, .scale = scale}, box);
    }

    /// The caption is drawn into both images.
    void place_image_with_font() {
        std::optional<Faces> faces = load_faces();
        if (!faces)
            return;
        const Rect box = item_.box(faces->up.size_at(faces->scale));
        const Rect image = Rect::at(box.origin(), faces->up.size_at(faces->scale));
        warn_unless_text_fits(screen_.source(), caption_.at, caption_.size_key(screen_), [&](int size) {
            return caption_flaw(font_caption(set_in_size_(size), box), image, screen_.firmware());
        });
        const FontText caption = font_caption(set_in_size_(caption_.font_size), box);
        for (Face* face : {&faces->up, &faces->down}) {
            const Rect visible =
                Rect::at(box.origin(), face->size_at(faces->scale)).intersect(intelligent::screen_area);
            Patch enlarged{
                .origin = box.origin(),
                .pixels = enlarged_part(face->pixels.value_or(Bitmap()), faces->scale, Rect::at({}, visible.size()))};
            Bitmap with_face = screen_.beneath();
            enlarged.draw_on(with_face);
            caption.drawn_on(with_face, enlarged.box(), button_.text_color).draw_on(enlarged.pixels, enlarged.origin);
            face->pixels = std::move(enlarged.pixels);
        }
        faces->scale = 1;
        if (faces->up.size_at(1).area() > 0)
            add_button(*faces, box);
    }

    /// It is drawn as a card with a text on it. The display's button only flashes a line at a press.
    void place_flat_with_font() {
        const auto box_for = [&](const text::Paragraphs& text) { return item_.box(default_button_size(text.size())); };
        const text::Paragraphs text = set_in_size_(caption_.font_size);
        const Rect box = box_for(text);
        if (!check_generated_size(box))
            return;
        screen_.warn_if_off_screen(item_, box);
        warn_unless_text_fits(screen_.source(), caption_.at, caption_.size_key(screen_), [&](int size) {
            const text::Paragraphs other = set_in_size_(size);
            return caption_flaw(font_caption(other, box_for(other)), box_for(other), screen_.firmware());
        });
        screen_.add_rounded_box(
            item_, box,
            {.fill = button_.color, .radius = button_.radius, .border = button_.border, .edge = button_.border_color});
        if (!screen_.is_only_drawn(button_.target))
            add_press_line(box);
        const Rect allowed = screen_.firmware().bitmap_area();
        screen_.add_patch(item_, font_caption(text, box).drawn_on(screen_.beneath(), allowed, button_.text_color));
    }

    void add_press_line(Rect box) {
        intelligent::ButtonData data;
        data.target = button_.target;
        const auto finish = [data, &button = button_, &screen = screen_](Placed& placed,
                                                                         const Bitmap& picture) mutable {
            const intelligent::Firmware& firmware = screen.firmware();
            PressFaces faces =
                PressFaces::make(placed.object().box, button.radius, button.color, picture, firmware.bitmap_area());
            data.scale = faces.scale;
            placed.linkable.object.data = encode_data(data, firmware);
            placed.linkable.slots = {screen.artwork().store(std::move(faces.up)),
                                     screen.artwork().store(std::move(faces.down))};
        };
        screen_.add_press_area(item_, box, data, finish);
    }

    /// No value after reporting why an image cannot be read.
    std::optional<Faces> load_faces() {
        const std::optional<Face> up = Face::of(button_.image, screen_.artwork());
        const std::optional<Face> down =
            button_.pressed_image.given() ? Face::of(button_.pressed_image, screen_.artwork()) : up;
        if (!up || !down)
            return std::nullopt;
        return Faces{.up = *up, .down = *down, .scale = button_.scale};
    }

    bool check_generated_size(Rect box) {
        if (!box.empty() && intelligent::screen_area.contains(Rect::at({}, box.size())))
            return true;
        screen_.source().error(item_.at, format_text("a button without an image cannot be {}", to_text(box.size())),
                               "give a size from 1x1 to 480x320");
        return false;
    }

    /// Faces that are made of flat squares are sent small, and the display enlarges them.
    static void undo_enlargement(Faces& faces) {
        constexpr std::int64_t sent_during_poll = 1024; // so that shrinking them gains nothing
        constexpr int largest_scale = 65535;
        std::optional<Bitmap>& up = faces.up.pixels;
        std::optional<Bitmap>& down = faces.down.pixels;
        if (!up || !down || up->size().area() <= sent_during_poll)
            return;
        const int square = std::gcd(block_size(*up), block_size(*down));
        if (faces.scale > largest_scale / square)
            return;
        up = shrink(*up, square);
        down = shrink(*down, square);
        faces.scale *= square;
    }

    void add_button(Faces faces, Rect box) {
        faces.up.keep_off_edges(box.origin(), faces.scale, screen_.firmware());
        faces.down.keep_off_edges(box.origin(), faces.scale, screen_.firmware());
        const Rect drawn = faces.up.pixels ? Rect::at(box.origin(), faces.up.size_at(faces.scale)) : box;
        undo_enlargement(faces);
        const std::string hint = R"(make it smaller with "resize"; "scale" enlarges it again)";
        if (!faces.up.check_drawable(item_, screen_.source(), hint) ||
            !faces.down.check_drawable(item_, screen_.source(), hint))
            return;
        screen_.warn_if_off_screen(item_, box, button_.image.file.has_value());

        intelligent::ButtonData data;
        data.target = button_.target;
        data.bitmap = faces.up.number;
        data.pressed_bitmap = faces.down.number;
        data.scale = faces.scale;
        if (!caption_.characters.empty())
            add_built_in_caption(data, box);
        if (Placed* placed = screen_.add(item_, item_.type->sent_as, box, data)) {
            placed->linkable.slots = {faces.up.store(screen_.artwork()), faces.down.store(screen_.artwork())};
            placed->bitmap_box = drawn;
            placed->has_numbered_bitmap = !faces.up.pixels || !faces.down.pixels;
        }
    }

    void add_built_in_caption(intelligent::ButtonData& data, Rect box) {
        constexpr int largest_offset = 255;
        data.text = aligned_lines(caption_.characters, caption_.align.value_or(Align::start));
        data.style = caption_style(box.size());
        data.text_offset = caption_box(ink_size(caption_.characters, data.style), Rect::at({}, box.size())).origin();
        if (const int offset = std::max(data.text_offset.x, data.text_offset.y); offset > largest_offset)
            screen_.source().error(
                caption_.at,
                format_text("centred, the text would be {} pixels from the edge, and the protocol's limit is {}",
                            offset, largest_offset),
                R"(give "text_x" and "text_y")");
        const TextSize size{.key = "text_scale", .value = data.style.scale};
        warn_unless_text_fits(screen_.source(), caption_.at, size, [&](int scale) -> std::optional<TextFlaw> {
            intelligent::TextStyle style = data.style;
            style.scale = scale;
            const Rect block = caption_box(ink_size(caption_.characters, style), box);
            if (!box.contains(block))
                return overflow(block.size(), box.size(), "button", {block.right() - box.x, block.bottom() - box.y});
            return cut_by_screen_edge(built_in_ink(block.origin(), data.text, style), screen_.firmware());
        });
    }

    /// On a generated face the built-in font is twice its size, unless that leaves no margin in the `room`.
    [[nodiscard]] intelligent::TextStyle caption_style(std::optional<Size> room) const {
        constexpr int least_margins = 4;
        intelligent::TextStyle style{.scale = button_.text_scale.value_or(button_.image.given() ? 1 : 2),
                                     .hspacing = caption_.hspacing,
                                     .vspacing = caption_.vspacing,
                                     .color = to_rgb565(button_.text_color)};
        const Size ink = ink_size(caption_.characters, style);
        const bool is_tight =
            room && (ink.width + least_margins > room->width || ink.height + least_margins > room->height);
        if (!button_.text_scale && is_tight)
            style.scale = 1;
        return style;
    }

    /// Where a caption of this size stands.
    [[nodiscard]] Rect caption_box(Size caption, Rect box) const {
        const auto offset = [](std::optional<Align> align, int spare) {
            const int margin = std::clamp(spare / 2, 0, caption_margin);
            return margin + offset_for(align.value_or(Align::middle), spare - 2 * margin);
        };
        const int x = button_.text_x.value_or(offset(caption_.align, box.width - caption.width));
        const int y = button_.text_y.value_or(offset(caption_.valign, box.height - caption.height));
        return Rect::at({box.x + x, box.y + y}, caption);
    }

    [[nodiscard]] FontText font_caption(text::Paragraphs text, Rect box) const {
        const Rect block = caption_box(text.size(), box);
        return {.paragraphs = std::move(text), .block = block, .align = caption_.align.value_or(Align::middle)};
    }

    const Button& button_;
    const Lettering& caption_;
    const Item& item_;
    ScreenBuilder& screen_;
    Lettering::Typesetter set_in_size_;
};

} // namespace

void Button::place(const Item& item, ScreenBuilder& screen) const {
    ButtonPlacer(*this, item, screen).place();
}

} // namespace idisp::layout
