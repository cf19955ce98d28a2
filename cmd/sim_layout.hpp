#pragma once

#include "cli/context.hpp"
#include "idisp/os/file_watch.hpp"
#include "idisp/web/page.hpp"

namespace idisp::cli {

/// Keeps the layout that `sim --layout` names on the simulated display.
class SimulatedLayout {
public:
    /// With a page, the layout follows every save, and its errors are shown there. Without one, an error throws.
    SimulatedLayout(Context& context, sim::Device& device, web::Page* page);

    [[nodiscard]] Time deadline() const { return page_ != nullptr ? next_look_ : never; }
    /// Deploys the layout if it has been saved, and says whether it had.
    bool step();

private:
    void install();

    Context& context_;
    sim::DisplayDouble& display_;
    web::Page* page_;
    os::Path path_;
    os::FileWatch files_;
    Words images_;
    Time next_look_;
};

} // namespace idisp::cli
