#include "sim_layout.hpp"

#include "cli/options.hpp"

namespace idisp::cli {

SimulatedLayout::SimulatedLayout(Context& context, sim::Device& device, web::Page* page)
    : context_(context), display_(dynamic_cast<sim::DisplayDouble&>(device)), page_(page),
      path_(context.args.value("layout").value_or("")) {
    os::open_input(path_); // a wrong name is not worth waiting for
    if (page == nullptr)
        install();
    step();
}

bool SimulatedLayout::step() {
    if (page_ == nullptr || os::now() < next_look_)
        return false;
    next_look_ = os::now() + os::FileWatch::interval;
    if (!files_.changed())
        return false;
    try {
        install();
    } catch (const Error& error) {
        context_.complain(error);
        page_->show_problems(path_, error);
    }
    Words watched = images_;
    watched.push_back(path_);
    files_.follow(watched);
    return true;
}

void SimulatedLayout::install() {
    Source source = layout::open_layout(path_);
    layout::Compiled compiled =
        layout::compile(source, os::folder_of(path_), {.firmware = firmware_of(context_.args), .images = &images_});
    context_.warn(compiled.warnings);
    display_.install(compiled.content, *compiled.firmware, os::now());
    if (page_ != nullptr)
        page_->show_layout(path_, std::move(compiled));
}

} // namespace idisp::cli
