#pragma once

#include "idisp/layout/edit/document.hpp"

/// Edits that change where objects are. Like all edits they are pure, and throw if they cannot be made. Whether the
/// new layout compiles is for the caller to find out.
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

} // namespace idisp::layout
