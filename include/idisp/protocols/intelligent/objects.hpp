#pragma once

#include "idisp/image/raster.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"

#include <variant>

namespace idisp::intelligent {

/// The numbers are those of the display's events.
enum class ObjectType : std::uint8_t { rectangle = 1, button, label, picture, screenbutton, slider, interactivelabel };

enum class ObjectId : std::uint16_t {};

/// In the order of the enumerators.
inline const Words type_names{"rectangle", "button", "label", "picture", "screenbutton", "slider", "interactivelabel"};
const std::string& name_of(ObjectType type);
std::optional<ObjectType> find_type(std::string_view name);

constexpr bool is_touchable(ObjectType type) {
    switch (type) {
    case ObjectType::button:
    case ObjectType::screenbutton:
    case ObjectType::slider:
        return true;
    case ObjectType::rectangle:
    case ObjectType::label:
    case ObjectType::picture:
    case ObjectType::interactivelabel:
        break;
    }
    return false;
}

/// An object as it travels and is stored.
struct Object {
    ObjectType type = ObjectType::rectangle;
    ObjectId id{};
    Rect box;
    Bytes data;
    bool operator==(const Object&) const = default;
};

using Screen = std::vector<Object>;
using Config = std::vector<Screen>;

int sectors_for(Size bitmap);
int sectors_for(const Screen& screen);

struct TextStyle {
    int scale = 1;
    int hspacing = 1;
    int vspacing = 1;
    Rgb565 color = Rgb565::black;
};

/// The room that text in code page 437 takes, with the gap after each line's last character.
Size measure(ByteView text, const TextStyle& style);

struct RectangleData {
    Rgb565 color = Rgb565::black;
};

struct PictureData {
    BitmapNumber bitmap{};
    int scale = 1;
};

/// An interactive label has no text.
struct LabelData {
    TextStyle style;
    std::optional<Rgb565> background;
    Bytes text;
};

/// A screenbutton has a target. Without text, the fields after `scale` are not sent.
struct ButtonData {
    std::optional<int> target;
    BitmapNumber bitmap{};
    BitmapNumber pressed_bitmap{};
    int scale = 1;
    Point text_offset;
    TextStyle style;
    Bytes text;
};

struct SliderData {
    BitmapNumber bitmap{};
};

using ObjectData = std::variant<RectangleData, PictureData, LabelData, ButtonData, SliderData>;

Bytes encode_data(const ObjectData& data, const Firmware& firmware);

/// No value unless `encode_data` would give the object's bytes back exactly.
std::optional<ObjectData> decode_data(const Object& object, const Firmware& firmware);

/// Where the data of this type holds bitmap numbers.
std::vector<std::size_t> bitmap_fields(ObjectType type);

} // namespace idisp::intelligent
