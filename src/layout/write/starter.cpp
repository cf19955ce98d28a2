#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"

namespace idisp::layout {

std::string starter_layout(const display::Firmware& firmware) {
    const std::string choice = format_text("  \"firmware\": \"{}\",\n", firmware.name);
    return R"(// Look at it:  idisp config preview layout.json -o preview.png
// Send it:     idisp config deploy layout.json
// Every key:   man idisp-layout
{
)" + choice +
           R"(  "screens": [
    { "name": "home", "background": "white", "objects": [
      { "type": "rectangle", "x": 0, "y": 0, "width": 480, "height": 56, "color": "0x2929" },
      { "type": "label", "x": 20, "y": 17, "text": "Hello", "scale": 3, "hspacing": 3, "color": "white" },

      // idisp send text status "Running" --layout layout.json
      { "type": "interactivelabel", "name": "status", "x": 20, "y": 110, "chars": 12, "sample": "Ready",
        "scale": 5, "hspacing": 5, "background": "white" },

      // idisp monitor --layout layout.json
      { "type": "button", "name": "start", "x": 20, "y": 250, "width": 130, "height": 50, "text": "Start" },
      { "type": "screenbutton", "name": "more", "target": "about", "x": 330, "y": 250, "width": 130, "height": 50,
        "text": "About" }
    ] },
    { "name": "about", "background": "white", "objects": [
      { "type": "rectangle", "x": 0, "y": 0, "width": 480, "height": 56, "color": "0x2929" },
      { "type": "label", "x": 20, "y": 17, "text": "About", "scale": 3, "hspacing": 3, "color": "white" },
      { "type": "label", "x": 20, "y": 100, "text": "Edit layout.json and deploy again:\nonly what changed is sent.",
        "scale": 2, "hspacing": 2, "vspacing": 8 },
      { "type": "screenbutton", "name": "back", "target": "home", "x": 330, "y": 250, "width": 130, "height": 50,
        "text": "Back" }
    ] }
  ]
}
)";
}

} // namespace idisp::layout
