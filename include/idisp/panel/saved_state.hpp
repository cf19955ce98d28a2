#pragma once

#include "idisp/base/source.hpp"
#include "idisp/panel/state.hpp"

/// A panel's state as the text of a file. That is JSON, in which "idisp_state" is the version, 1, and "values" is a
/// list of objects with these members:
///
///     name, text                  The target, and its text before `factor` and `format`.
///     type                        "value", "toggle", "chart" or "keypad".
///     time                        When it came, in seconds since 1970.
///     origin                      Its `source`, `field` and `where`, if it has a source.
///     points, since, sum, count   A chart's points, and the start, sum and number of the values in the newest.
///     last                        True if it was shown when its run ended, so that no later value can have come.
///     entered                     True if the user set it on the display, as in a variable or with a slider.
///     message                     The fingerprint of the broker's message that set it, in hex.
///     layout                      For a target without a name, the fingerprint of its layout.
///
/// "topics" may list the messages that have come from a broker, with the `topic`, the fingerprints of the `latest`
/// and of the last `retained` message, and the `time` of the latest.
namespace idisp::panel {

/// One moment on both clocks. A panel's clock starts anew with the computer, so a file has the times of the calendar.
struct Moment {
    Time time;
    Duration since_1970{};
};

enum class Saving : std::uint8_t { while_running, at_the_end };

/// Leaves out blank values, defaults, the panel's own sources, and a keypad's unfinished entry.
std::string to_saved_text(const State& state, Saving saving, Moment now);
/// Throws if the file is damaged, or of another version.
State read_saved_state(Source& source, Moment now);

} // namespace idisp::panel
