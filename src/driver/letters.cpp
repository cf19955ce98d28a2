#include "idisp/base/bytes.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/driver/common_tables.hpp"

namespace idisp::driver {
namespace {

/// Characters that follow each other, and have equally many bytes on the display.
struct Run {
    char32_t first = 0;
    std::size_t count = 0;
    std::size_t size = 0; ///< The bytes of each character.
    Bytes bytes;

    /// False if the character has to start a new run. A gap is filled with zeros if that takes no more room than the
    /// header of a new run would.
    bool add(char32_t character, const Bytes& encoded) {
        constexpr std::size_t header_size = 4;
        const std::size_t gap = character - first - count;
        const bool can_follow = gap == 0 || (size == 1 && gap <= header_size);
        if (encoded.size() != size || !can_follow || count + gap >= 255)
            return false;
        bytes.resize(bytes.size() + gap);
        append(bytes, encoded);
        count += gap + 1;
        return true;
    }
};

} // namespace

/// A gap in a run would hide the same character in a later run, so only runs of single bytes have gaps, and they come
/// last.
Bytes letter_table(const std::set<char32_t>& characters, const Encoder& encode) {
    std::vector<Run> single_byte_runs;
    std::vector<Run> other_runs;
    for (const char32_t character : characters) {
        try {
            const Bytes encoded = encode(to_utf8(character));
            std::vector<Run>& runs = encoded.size() == 1 ? single_byte_runs : other_runs;
            if (runs.empty() || !runs.back().add(character, encoded))
                runs.push_back({character, 1, encoded.size(), encoded});
        } catch (const Error&) { // the display lacks it
        }
    }
    Bytes table;
    for (const std::vector<Run>* runs : {&other_runs, &single_byte_runs}) {
        for (const Run& run : *runs) {
            append(table,
                   Bytes{low_byte(run.count), low_byte(run.first >> 8), low_byte(run.first), low_byte(run.size)});
            append(table, run.bytes);
        }
    }
    table.push_back(0);
    return table;
}

} // namespace idisp::driver
