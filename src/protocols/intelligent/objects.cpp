#include "idisp/protocols/intelligent/objects.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"
#include "idisp/text/font.hpp"

namespace idisp::intelligent {
namespace {

class Encoder {
public:
    explicit Encoder(const Firmware& firmware) : firmware_(firmware) {}

    void operator()(const RectangleData& data) {
        word(firmware_.swaps_rectangle_color ? swap_bytes(data.color) : data.color);
    }

    void operator()(const PictureData& data) {
        word(data.bitmap);
        word(data.scale);
    }

    void operator()(const LabelData& data) {
        spacing(data.style);
        bytes_.push_back(data.background ? 1 : 0);
        word(data.style.color);
        word(data.background.value_or(Rgb565::black));
        append(bytes_, data.text);
    }

    void operator()(const ButtonData& data) {
        if (data.target)
            bytes_.push_back(low_byte(*data.target));
        word(data.bitmap);
        word(data.pressed_bitmap);
        word(data.scale);
        if (data.text.empty())
            return;
        append(bytes_, Bytes{low_byte(data.text_offset.x), low_byte(data.text_offset.y)});
        spacing(data.style);
        word(data.style.color);
        append(bytes_, data.text);
    }

    void operator()(const SliderData& data) { word(data.bitmap); }

    Bytes take() { return std::move(bytes_); }

private:
    template <typename Value>
    void word(Value value) {
        append_number(bytes_, static_cast<std::uint64_t>(value), 2, ByteOrder::big);
    }

    void spacing(const TextStyle& style) {
        append(bytes_, Bytes{low_byte(style.scale), low_byte(style.hspacing), low_byte(style.vspacing)});
    }

    const Firmware& firmware_;
    Bytes bytes_;
};

/// Data that is too short is read as if zeros followed. `decode_data` notices that when it encodes the result again.
class Decoder {
public:
    explicit Decoder(ByteView bytes) : bytes_(bytes) {}

    ObjectData decode(ObjectType type, const Firmware& firmware) {
        switch (type) {
        case ObjectType::rectangle:
            return RectangleData{firmware.swaps_rectangle_color ? swap_bytes(word<Rgb565>()) : word<Rgb565>()};
        case ObjectType::picture:
            return PictureData{word<BitmapNumber>(), word<int>()};
        case ObjectType::slider:
            return SliderData{word<BitmapNumber>()};
        case ObjectType::label:
        case ObjectType::interactivelabel:
            return label(type == ObjectType::label);
        case ObjectType::button:
        case ObjectType::screenbutton:
            break;
        }
        return button(type == ObjectType::screenbutton);
    }

private:
    ButtonData button(bool with_target) {
        ButtonData data;
        if (with_target)
            data.target = byte();
        data.bitmap = word<BitmapNumber>();
        data.pressed_bitmap = word<BitmapNumber>();
        data.scale = word<int>();
        data.text_offset = {byte(), byte()};
        data.style = {byte(), byte(), byte(), word<Rgb565>()};
        data.text = to_bytes(bytes_);
        return data;
    }

    LabelData label(bool with_text) {
        LabelData data;
        data.style = {byte(), byte(), byte()};
        const bool filled = byte() != 0;
        data.style.color = word<Rgb565>();
        if (const auto background = word<Rgb565>(); filled)
            data.background = background;
        if (with_text)
            data.text = to_bytes(bytes_);
        return data;
    }

    int byte() {
        if (bytes_.empty())
            return 0;
        const int value = bytes_.front();
        bytes_ = bytes_.subspan(1);
        return value;
    }

    template <typename Value>
    Value word() {
        const int high = byte();
        return static_cast<Value>(high << 8 | byte());
    }

    ByteView bytes_;
};

} // namespace

Words firmware_names() {
    Words names;
    for (const Firmware& firmware : firmwares)
        names.emplace_back(firmware.name);
    return names;
}

const Firmware& find_firmware(std::string_view name) {
    return firmwares.at(choose(name, firmware_names(), "firmware"));
}

const std::string& name_of(ObjectType type) {
    return type_names.at(static_cast<std::size_t>(type) - 1);
}

std::optional<ObjectType> find_type(std::string_view name) {
    const auto found = std::find(type_names.begin(), type_names.end(), name);
    if (found == type_names.end())
        return std::nullopt;
    return static_cast<ObjectType>(found - type_names.begin() + 1);
}

int sectors_for(Size bitmap) {
    return static_cast<int>(divide_up<std::int64_t>(bitmap_header_size + 2 * bitmap.area(), sector_size));
}

int sectors_for(const Screen& screen) {
    std::int64_t bytes = screen_header_size;
    for (const Object& object : screen)
        bytes += object_header_size + count_of(object.data);
    return static_cast<int>(divide_up<std::int64_t>(bytes, sector_size));
}

Size measure(ByteView text, const TextStyle& style) {
    int longest = 0;
    int column = 0;
    int lines = 1;
    for (const std::uint8_t code : text) {
        column = code == '\n' || code == '\r' ? 0 : column + 1;
        lines += code == '\n' ? 1 : 0;
        longest = std::max(longest, column);
    }
    return {longest * (Font::cell.width * style.scale + style.hspacing),
            lines * (Font::cell.height * style.scale + style.vspacing) - style.vspacing};
}

Bytes encode_data(const ObjectData& data, const Firmware& firmware) {
    Encoder encoder(firmware);
    std::visit(encoder, data);
    return encoder.take();
}

std::optional<ObjectData> decode_data(const Object& object, const Firmware& firmware) {
    ObjectData data = Decoder(object.data).decode(object.type, firmware);
    if (encode_data(data, firmware) != object.data)
        return std::nullopt;
    return data;
}

std::vector<std::size_t> bitmap_fields(ObjectType type) {
    switch (type) {
    case ObjectType::picture:
    case ObjectType::slider:
        return {0};
    case ObjectType::button:
        return {0, 2};
    case ObjectType::screenbutton:
        return {1, 3};
    case ObjectType::rectangle:
    case ObjectType::label:
    case ObjectType::interactivelabel:
        break;
    }
    return {};
}

} // namespace idisp::intelligent
