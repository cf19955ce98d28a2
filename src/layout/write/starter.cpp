#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"

namespace idisp::layout {

std::string starter_layout(const intelligent::Firmware& firmware) {
    const std::string choice = format_text("  \"firmware\": \"{}\",\n", firmware.name);
    return R"(// Click on it: idisp sim --web --layout layout.json
// Draw it:     idisp config preview layout.json -o preview.png
// Run it:      idisp run layout.json
// Every key:   man idisp-layout
{
)" + choice +
           R"(  "theme": "dark", // or "light"
  "accent": "orange",
  // A part is a list of objects that is written once. Each use says what {title} is.
  "parts": {
    "heading": [ { "type": "label", "style": "title", "x": 12, "y": 12, "text": "{title}" } ]
  },
  "screens": [
    { "name": "home", "objects": [
      { "type": "part", "part": "heading", "with": { "title": "Hello" } },
      // A grid shares its space among its objects.
      { "type": "grid", "y": 48, "columns": 2, "objects": [
        { "type": "card", "colspan": 2, "rowspan": 3, "objects": [
          { "type": "label", "style": "caption", "text": "Status" },
          // idisp send text status "Running" --layout layout.json
          { "type": "interactivelabel", "name": "status", "anchor": "left", "chars": 12, "sample": "Ready", "scale": 4 }
        ] },
        // idisp monitor --layout layout.json
        { "type": "button", "name": "start", "text": "Start" },
        { "type": "screenbutton", "name": "more", "target": "about", "text": "About" }
      ] }
    ] },
    { "name": "about", "objects": [
      { "type": "part", "part": "heading", "with": { "title": "About" } },
      { "type": "grid", "y": 48, "columns": 2, "objects": [
        { "type": "card", "colspan": 2, "rowspan": 3, "objects": [
          { "type": "label", "anchor": "center", "text": "Edit this file and deploy again." }
        ] },
        null,
        { "type": "screenbutton", "name": "back", "target": "home", "text": "Back" }
      ] }
    ] }
  ]
}
)";
}

} // namespace idisp::layout
