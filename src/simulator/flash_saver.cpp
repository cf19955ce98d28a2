#include "idisp/simulator/flash_saver.hpp"

#include "idisp/os/files.hpp"

namespace idisp::simulator {

sim::Flash load_flash(const os::Path& path) {
    constexpr std::size_t largest_file = std::size_t{9} << 20;
    const Bytes file = os::exists(path) ? os::read_file(path, largest_file, os::Purpose::editing) : Bytes();
    if (file.empty())
        return sim::Flash::formatted();
    return concerning(path, [&] { return sim::Flash::load(file); });
}

FlashSaver::FlashSaver(const sim::DisplayDouble& display, os::Output file) : display_(display), file_(std::move(file)) {
    if (os::exists(file_.path()))
        saved_revision_ = display.flash().revision();
}

void FlashSaver::save_if_due() {
    if (display_.at_prompt() && os::now() >= due_)
        save();
}

void FlashSaver::save() {
    if (display_.flash().revision() == saved_revision_)
        return;
    const Time start = os::now();
    os::write_file(file_, display_.flash().save());
    saved_revision_ = display_.flash().revision();
    const Duration taken = os::now() - start;
    due_ = os::now() + 10 * taken;
}

} // namespace idisp::simulator
