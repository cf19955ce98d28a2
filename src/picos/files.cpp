#include "idisp/picos/files.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::picos {

LcdImage load_lcd(const os::Path& path, const Decoding& decoding) {
    const ImageOptions& options = decoding.options;
    Bytes file = os::read_file(path, max_image_file_bytes);
    return concerning(os::input_name(path), [&] {
        if (!has_lcd_magic(file))
            return LcdImage::from(decode_image(file, decoding.about(os::input_name(path))), options,
                                  Label::from_file_name(path));
        const LcdImage image = decode_lcd(file);
        return options == ImageOptions() ? image : LcdImage::from(image.to_image(), options, image.label);
    });
}

Eeprom open_eeprom(const os::Path& path, Bytes file, Area area) {
    return concerning(os::input_name(path), [&] {
        const bool whole_pages = !file.empty() && file.size() % page_size == 0;
        if (is_lcd_file(file))
            throw bad_input("this is one .lcd image, not an EEPROM dump", "`idisp picos pack` makes a dump of images");
        if (!whole_pages && (file.empty() || Eeprom(file, {}).images().empty()))
            throw bad_input("neither an .lcd file nor an EEPROM dump", "`idisp cbm` and `idisp picos pack` make those");
        return Eeprom(std::move(file), area);
    });
}

const StoredImage& find_image(const std::vector<StoredImage>& images, std::string_view label) {
    const Label wanted = Label::from_text(label);
    for (const StoredImage& stored : images)
        if (stored.image.label == wanted)
            return stored;
    Words labels;
    for (const StoredImage& stored : images) {
        if (stored.image.label.text() == label)
            return stored;
        labels.push_back(stored.image.label.text());
    }
    throw bad_input(format_text("there is no image labelled {}", quote(label)),
                    labels.empty() ? "the image area holds none" : suggest(label, labels));
}

const LcdImage& whole_image(const StoredImage& stored) {
    if (!stored.damage.empty())
        throw bad_input(format_text("the image {} on page {} is damaged: {}", quote(stored.image.label.text()),
                                    stored.first_page, stored.damage),
                        "dump the EEPROM again, or purge the image and add it anew");
    return stored.image;
}

} // namespace idisp::picos
