#pragma once

#include "cli/context.hpp"
#include "idisp/os/file_watch.hpp"
#include "idisp/simulator/web/editor.hpp"
#include "idisp/simulator/web/page.hpp"

namespace idisp::cli {

/// The --layout of `idisp sim`, if there is one. This puts it on the simulated display, and with --edit lets the web
/// page change the file.
class SimulatedLayout {
public:
    /// Throws if --edit cannot be used.
    SimulatedLayout(Context& context, sim::Device& device);

    /// Null without --edit.
    web::Editor* editor() { return editor_ ? &*editor_ : nullptr; }
    /// Puts the layout on the display. With a page, that is done again whenever the file is saved, and errors are shown
    /// there. Without a page, an error throws.
    void start(const os::Path& port, web::Page* page);

    [[nodiscard]] Time due() const { return saves_ ? saves_->due() : never; }
    /// Says whether the file has been read again.
    bool step() { return saves_ && saves_->step(); }

private:
    void install(Words& inputs);
    layout::Compiled compile(Words& inputs);

    Context& context_;
    sim::Device& device_;
    os::Path path_;
    os::Path port_;
    web::Page* page_ = nullptr;
    std::optional<layout::LayoutFile> file_;
    std::optional<web::Editor> editor_;
    std::optional<os::FileWatch> saves_;
};

} // namespace idisp::cli
