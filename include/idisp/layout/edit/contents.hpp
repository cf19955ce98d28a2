#pragma once

#include "idisp/layout/edit/arrange.hpp"

/// Edits that change what a layout has: keys, objects and screens.
namespace idisp::layout {

/// Sets a key of an object, a screen or the layout. With null, the key is removed.
Edited set_key(const Document& document, const Address& node, const std::string& key, const Json& value);
/// Changes it in the style that the object has it from, and so for all objects of that style.
Edited set_key_in_style(const Document& document, const Address& object, const std::string& key, const Json& value);

struct NewObject {
    std::string type;       ///< One of the palette's.
    Address into;           ///< A screen, a card, a grid, or a grid's empty cell.
    Point at;               ///< On the screen. A grid ignores it.
    std::string image = {}; ///< For a picture.
};
Edited add_object(const Document& document, const NewObject& wanted);
/// Each copy comes after its original in the file, and a little beside it on the screen. It gets names of its own.
Edited duplicate_objects(const Document& document, const std::vector<Address>& objects);
Edited remove_objects(const Document& document, const std::vector<Address>& objects);

/// Adds an empty screen after the others.
Edited add_screen(const Document& document);
Edited remove_screen(const Document& document, std::size_t screen);

} // namespace idisp::layout
