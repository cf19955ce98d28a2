#include "idisp/base/format.hpp"
#include "idisp/layout/read/item_reader.hpp"

namespace idisp::layout {
namespace {

class IdleKeys {
public:
    IdleKeys(const Fields& fields, const Item& item) : fields_(fields), item_(item) {}

    void check_text() {
        const bool has_font = !item_.fonts.empty();
        const bool is_button = takes("text_x");
        if (is_button)
            warn_if(!fields_.has("text"),
                    {"text_x", "text_y", "text_scale", "text_color", "hspacing", "vspacing", "size", "weight", "align",
                     "valign"},
                    R"(without a "text")", "add one, or remove this key");
        warn_if(!has_font, {"size"}, R"(without a "font")",
                is_button ? R"("text_scale" enlarges the built-in font)" : R"("scale" enlarges the built-in font)");
        warn_if(!has_font, {"weight"}, R"(without a "font")", "the built-in font has only one");
        warn_if(has_font, {is_button ? "text_scale" : "scale"}, R"(beside "font")", R"("size" sets the font's size)");
        warn_if(has_font, {"hspacing"}, R"(beside "font")", "remove it");
        warn_if(takes("chars") && !item_.chars, {"align", "overflow"}, R"(without "chars")",
                R"(add "chars", the label's width in characters)");
        const bool one_line = !contains(as_text(item_.text), "\n") && !contains(item_.unicode, "\n") &&
                              !contains(item_.unicode, "\u2028") && !contains(item_.unicode, "\u2029");
        warn_if(!is_button && !takes("chars") && !item_.width && one_line, {"align"}, R"(without a "width")",
                "add the width to align it in");
        warn_if(!is_button && !item_.height, {"valign"}, R"(without a "height")", "add the height to align it in");
        warn_if(item_.border == 0, {"border_color"}, R"(without a "border")", R"(add "border", its width in pixels)");
    }

    void check_image() {
        if (!takes("image"))
            return;
        constexpr std::string_view no_image = R"(without an "image")";
        const bool has_image = fields_.has("image") || fields_.has("pressed_image");
        const bool generated = !has_image && !fields_.has("bitmap");
        warn_if(generated, {"scale"}, no_image,
                R"("text_scale" enlarges the text, and "width" and "height" set the size)");
        warn_if(generated, {"background"}, no_image, R"(the colour is "color")");
        warn_if(generated, {"resize"}, no_image, R"("width" and "height" set the size)");
        warn_if(!has_image, {"background", "resize", "fit", "dither", "alpha_threshold", "key", "tint"}, no_image,
                "remove it");
        warn_if(!generated, {"color"}, "on an image",
                item_.type == ItemType::slider ? "remove it" : R"(the text's colour is "text_color")");
        warn_if(!generated, {"radius"}, "on an image", "remove it");
        warn_if(!fields_.has("resize"), {"fit"}, R"(without "resize")", R"(add "resize": "WIDTHxHEIGHT")");
        warn_if(item_.background || item_.tint, {"alpha_threshold"},
                item_.tint ? R"(beside "tint")" : R"(beside "background")", "keep one of them");
    }

private:
    [[nodiscard]] bool takes(std::string_view key) const { return find_key(item_.type, key) != nullptr; }

    void warn_if(bool idle, std::initializer_list<const char*> keys, std::string_view why, const char* hint) {
        for (const char* key : keys)
            if (idle && fields_.has(key) && takes(key) && !fields_.source().is_lent(fields_.at(key)) &&
                told_.insert(key).second)
                fields_.source().warn(fields_.at(key), format_text("\"{}\" has no effect {}", key, why), hint);
    }

    const Fields& fields_;
    const Item& item_;
    std::set<std::string_view> told_;
};

} // namespace

void warn_of_idle_keys(const Fields& fields, const Item& item) {
    IdleKeys keys(fields, item);
    keys.check_image();
    keys.check_text();
}

} // namespace idisp::layout
