#pragma once

#include "idisp/base/source.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

/// The commands of the PC port, to and from their text.
namespace idisp::intelligent {

enum class Verb : std::uint8_t { config, bitmap, delete_bitmaps, report_screens, report_bitmaps, hex_report_bitmaps };

/// In the order of the enumerators.
inline const Words verb_words{"config",         "bitmap",         "delete bitmaps",
                              "report screens", "report bitmaps", "hex report bitmaps"};
const std::string& word_of(Verb verb);

struct Command {
    Verb verb = Verb::config;
    Bitmap bitmap;
    Config config;
};

using Stream = std::vector<Command>;

constexpr std::size_t max_stream_bytes = std::size_t{64} << 20;

/// The lines in front of a bitmap's pixels, a screen's objects and an object's data.
std::string encode_header(Size bitmap);
std::string encode_header(const Screen& screen);
std::string encode_header(const Object& object);

/// With every CR, as the protocol document has it.
std::string encode(const Command& command);
std::string encode(const Stream& stream);

/// Whether the text starts like a stream rather than like JSON.
bool looks_like_stream(std::string_view text);

/// Accepts CR, LF or CRLF, blank lines and hex in either case. Throws at the first thing that a display would
/// refuse or could not store.
Stream parse_stream(Source& source);

/// Throws if the stream's bitmaps would overfill even a store that is empty at first.
void refuse_overfilling(const Stream& stream);

/// The ext port's message that puts `text`, in code page 437, into an interactive label.
Bytes encode_text(ObjectId label, ByteView text);

} // namespace idisp::intelligent
