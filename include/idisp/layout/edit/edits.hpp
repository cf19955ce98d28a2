#pragma once

#include "idisp/layout/edit/document.hpp"

/// The edits of a layout's text. Each is a pure function, and throws if it cannot be made. Whether the new layout
/// compiles is for the caller to find out.
namespace idisp::layout {

struct Edited {
    Document document;
    std::vector<Address> selection; ///< Where the objects that were edited or made are now.
};

/// Leaves out each object that is within another of them. Of a part's object in several uses, only the first stays.
std::vector<Address> outermost(const Document& document, const std::vector<Address>& objects);

/// They keep their sizes, and stop at the screen's top and left edge. As few keys as possible are written.
Edited move_objects(const Document& document, const std::vector<Address>& objects, Point by);
/// `from` is its box as it is shown. In a grid, it takes more or fewer cells.
Edited resize_object(const Document& document, const Address& object, Rect from, Rect to);
/// Gives it another position in its list, and so another cell of a grid. It changes places with an empty cell.
Edited reorder_object(const Document& document, const Address& object, std::size_t position);

/// Whether `resize_object` takes it.
bool can_be_resized(const Outline& node);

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
