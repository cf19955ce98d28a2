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
namespace idisp::panel {

/// One moment on both clocks. A panel's clock starts anew with the computer, so a file has the times of the calendar.
struct Moment {
    Time time;
    Duration since_1970{};
};

/// Leaves out blank values, a keypad's unfinished entry, and touches that are not confirmed yet.
std::string to_saved_text(const State& state, Moment now);
/// Throws if the file is damaged, or of another version.
State read_saved_state(Source& source, Moment now);

} // namespace idisp::panel
