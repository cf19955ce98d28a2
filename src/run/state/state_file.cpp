#include "idisp/run/state/state_file.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/os/files.hpp"

namespace idisp::run {
namespace {

panel::Moment this_moment() {
    return {.time = os::now(), .since_1970 = std::chrono::system_clock::now().time_since_epoch()};
}

const os::Path& checked_as_file(const os::Path& path) {
    if (path.empty() || os::destination_of(path).descriptor || (os::exists(path) && !os::is_plain_file(path)))
        throw bad_input(format_text("the state cannot be kept in \"{}\"", path), "give --state an ordinary file");
    return path;
}

} // namespace

StateFile::StateFile(const os::Path& path, Console& console)
    : output_(checked_as_file(path), os::Purpose::editing), console_(console), clocks_(this_moment()) {
    const os::OutputFile trial(output_); // throws if the file cannot be written, and is never committed
    if (!os::exists(path))
        return;
    Source source(path, os::read_file(path, max_json_bytes, os::Purpose::editing));
    try {
        first_state_ = panel::read_saved_state(source, clocks_);
    } catch (const Error& error) {
        const std::string cause = error.diagnostics().empty() ? error.what() : "it is damaged";
        const os::Path aside = os::set_aside(path, "damaged");
        console.warn(format_text("{} was renamed to {}, and the panel starts without values: {}", path, aside, cause));
    }
}

Duration StateFile::take_clock_jump() {
    constexpr Duration least_jump = 1s; // reading the two clocks takes time too
    const panel::Moment now = this_moment();
    const Duration jump = (now.since_1970 - clocks_.since_1970) - (now.time - clocks_.time);
    if (std::chrono::abs(jump) < least_jump)
        return 0s;
    clocks_ = now;
    return jump;
}

/// A jump of the calendar counts only once the panel has been told of it, and has aged its values.
void StateFile::save(const panel::State& state, panel::Saving saving) {
    wait_until_written();
    const std::string timeless = to_saved_text(state, saving, {});
    if (timeless == last_saved_)
        return;
    last_saved_ = timeless;
    writing_ = os::Background<void>::in_a_thread([output = output_, text = to_saved_text(state, saving, clocks_)] {
        os::OutputFile file(output);
        file.write(as_bytes(text));
        file.sync();
        file.commit();
    });
}

void StateFile::watch(os::Waiter& waiter) const {
    if (writing_)
        waiter.watch(writing_->ends.handle());
}

void StateFile::step() {
    if (writing_ && writing_->has_ended())
        wait_until_written();
}

void StateFile::wait_until_written() {
    std::optional<os::Background<void>> writing = std::exchange(writing_, std::nullopt);
    if (!writing)
        return;
    try {
        writing->result.get();
        has_warned_ = false;
    } catch (const Error& error) {
        last_saved_.clear();
        if (!std::exchange(has_warned_, true))
            console_.warn(format_text("the state is not being kept: {}; {}", error.what(), error.hint()));
    }
}

} // namespace idisp::run
