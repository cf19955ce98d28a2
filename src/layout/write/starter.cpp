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
           R"(  "colors": { "ink": "#182C4A" },
  // A style is a set of keys that objects share.
  "styles": {
    "title": { "scale": 3, "hspacing": 3, "color": "white", "height": 56, "valign": "middle" },
    "key": { "width": 130, "height": 50 }
  },
  // A part is a list of objects that screens share.
  "parts": {
    "bars": [
      { "type": "rectangle", "x": 0, "y": 0, "width": 480, "height": 56, "color": "ink" },
      { "type": "rectangle", "x": 0, "y": 230, "width": 480, "height": 90, "color": "#E7EBF0" }
    ]
  },
  "screens": [
    { "name": "home", "background": "white", "objects": [
      { "type": "part", "part": "bars" },
      { "type": "label", "style": "title", "x": 20, "y": 0, "text": "Hello" },
      // idisp send text status "Running" --layout layout.json
      { "type": "interactivelabel", "name": "status", "x": 20, "y": 122, "chars": 12, "sample": "Ready",
        "scale": 5, "hspacing": 5, "color": "ink", "background": "white" },
      // idisp monitor --layout layout.json
      { "type": "button", "style": "key", "name": "start", "x": 20, "y": 250, "text": "Start" },
      { "type": "screenbutton", "style": "key", "name": "more", "target": "about", "x": 330, "y": 250, "text": "About" }
    ] },
    { "name": "about", "background": "white", "objects": [
      { "type": "part", "part": "bars" },
      { "type": "label", "style": "title", "x": 20, "y": 0, "text": "About" },
      { "type": "label", "x": 20, "y": 122, "text": "Edit layout.json and deploy again:\nonly what changed is sent.",
        "scale": 2, "hspacing": 2, "vspacing": 8, "color": "ink" },
      { "type": "screenbutton", "style": "key", "name": "back", "target": "home", "x": 330, "y": 250, "text": "Back" }
    ] }
  ]
}
)";
}

} // namespace idisp::layout
