#pragma once

#include "idisp/display/content.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/os/files.hpp"

namespace idisp::layout {

struct CompileOptions {
    const display::Firmware* firmware = nullptr; ///< Overrides the layout's.
    bool strict = false;

    /// Gets every image and font file that was asked for, even if compiling fails.
    std::vector<os::Path>* images = nullptr;
    bool plain_encoding = false; ///< See `Encoding`.
    /// Objects with errors are left out, and the errors are among the `warnings`. Only a file that cannot be read
    /// throws.
    bool keep_going = false;
};

/// Where an item has ended up on its screen.
struct Extent {
    Rect box;   ///< For a button or slider, what can be touched.
    Rect track; ///< A slider's bitmap.
};

struct Compiled {
    Layout layout;
    const display::Firmware* firmware = nullptr;
    display::Content content;
    std::vector<Diagnostic> warnings;
    Words bitmap_uses = {};                        ///< For each bitmap, what it first serves for, in words.
    std::vector<std::vector<Extent>> extents = {}; ///< For each screen and each of its items.
};

/// Reads a layout file into a source, within the limit on its size.
Source open_layout(const os::Path& path);

/// Reads a layout for naming its events and texts. It opens no image, except to learn the width of a slider with a
/// range, so a machine that only runs the panel needs no others. `firmware` overrides the layout's.
Layout read_for_running(const os::Path& path, const display::Firmware* firmware);

/// Image paths start from `folder`. Throws one error with all of the layout's problems.
Compiled compile(Source& source, const os::Path& folder, const CompileOptions& options = {});

/// A C header with the named ids and screens. Throws if two names give the same constant.
std::string id_header(const Compiled& compiled);

/// A layout that deploys as it is and needs no images.
std::string starter_layout(const display::Firmware& firmware);

/// What a stream leaves on a display that starts empty.
struct Stored {
    std::vector<Bitmap> bitmaps;
    display::Config config;

    static Stored after(const display::Stream& stream);
};

/// A layout that compiles back to the same config and bitmaps.
std::string decompile(const Stored& stored, const display::Firmware* firmware);

} // namespace idisp::layout
