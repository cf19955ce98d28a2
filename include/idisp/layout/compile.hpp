#pragma once

#include "idisp/base/source.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/os/file_record.hpp"
#include "idisp/protocols/intelligent/content.hpp"

/// Layouts: from JSON to what a display needs. Nothing here knows a port.
namespace idisp::layout {

struct CompileOptions {
    const intelligent::Firmware* firmware = nullptr; ///< Overrides the layout's.
    bool strict = false;

    /// Gets every image and font file that was asked for, even if compiling fails.
    std::vector<os::Path>* images = nullptr;
    /// For tests: a picture for each piece of art, and nothing against the damage of touches. It looks the same.
    bool plain_encoding = false;
    /// Objects with errors are left out, and the errors are among the `warnings`. Only a file that cannot be read
    /// throws.
    bool keep_going = false;
    /// The board is asked for its firmware, so the layout need not name one. If `firmware` is its answer, the designer
    /// has not seen the warnings for that firmware, and a slider that cannot work on it is an error.
    bool asks_board = false;
};

struct Compiled {
    const intelligent::Firmware* firmware = nullptr;
    bool firmware_is_named = false; ///< By the layout or the options. Otherwise it is the documented one.
    intelligent::Content content;
    SymbolTable symbols;
    std::vector<Diagnostic> warnings;
    std::string text;              ///< Of the layout, as it was read.
    Words bitmap_uses;             ///< For each bitmap, what it first serves for, in words.
    std::vector<int> touch_places; ///< How many each screen needs.
};

/// Reads a layout file into a source, within the limit on its size.
Source open_layout(const os::Path& path);
/// The same, but it may also be a stream, whose limit is higher.
Source open_layout_or_stream(const os::Path& path);

/// Image paths start from `folder`. Throws one error with all of the layout's problems.
Compiled compile(Source& source, const os::Path& folder, const CompileOptions& options = {});

/// What only compiling finds out about the targets, in the order of the objects. With these and the layout's text,
/// another process can make the same targets without opening any file.
struct Measures {
    std::vector<SliderTrack> sliders = {};
    std::vector<int> label_chars = {};
    bool operator==(const Measures&) const = default;
};
Measures measures_of(const SymbolTable& symbols);

/// The same table as `compile` makes, without the objects' boxes. It opens no file. `firmware` overrides the layout's.
SymbolTable read_symbols(Source& source, const intelligent::Firmware* firmware, Measures measures = {});
/// Those, or the compiled ones if the layout has anything to measure. Errors in its other images do not matter.
SymbolTable measured_symbols(Source& source, const os::Path& folder, const intelligent::Firmware* firmware);

/// A C header with the named ids and screens. Throws if two names give the same constant.
std::string id_header(const Compiled& compiled);

/// A layout that deploys as it is and needs no images.
std::string starter_layout(const intelligent::Firmware& firmware);

/// What a stream leaves on a display that starts empty.
struct Stored {
    std::vector<Bitmap> bitmaps;
    intelligent::Config config;

    static Stored after(const intelligent::Stream& stream);
};

/// A layout that compiles back to the same config and bitmaps.
std::string decompile(const Stored& stored, const intelligent::Firmware* firmware);

/// One screen with `picture` in its middle, on `backdrop`. The picture must be no larger than the screen.
/// Without a firmware the result suits every firmware, at the cost of the screen's last row and column.
Compiled single_picture(const Bitmap& picture, Rgb565 backdrop, const intelligent::Firmware* firmware);

} // namespace idisp::layout
