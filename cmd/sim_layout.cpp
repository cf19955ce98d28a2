#include "sim_layout.hpp"

#include "cli/connect.hpp"

namespace idisp::cli {

SimulatedLayout::SimulatedLayout(Context& context, sim::Device& device)
    : context_(context), device_(device), path_(context.args.value("layout").value_or("")) {
    const Arguments& args = context.args;
    if (!args.flag("edit"))
        return;
    if (!args.flag("web") || !args.flag("layout"))
        throw bad_input("--edit changes a layout on the web page", "write: idisp sim --web --edit --layout FILE");
    if (!protocol_of(args).has_layouts)
        throw bad_input("only a layout can be edited, and a file of names has nothing to arrange", "leave out --edit");
    file_.emplace(path_, firmware_of(args));
    editor_.emplace(*file_, font_of(args));
}

void SimulatedLayout::start(const os::Path& port, web::Page* page) {
    if (!context_.args.flag("layout"))
        return;
    port_ = port;
    page_ = page;
    os::open_input(path_, os::Purpose::editing); // throws if the file is missing, even with a page
    if (page == nullptr) {
        Words inputs;
        return install(inputs);
    }
    const auto complain = [this](const Error& error) {
        context_.complain(error);
        page_->show_problems(path_, error);
    };
    saves_.emplace(
        path_, [this](Words& inputs) { install(inputs); }, complain);
    saves_->step();
}

/// Leaves the files that the layout needs in `inputs`.
layout::Compiled SimulatedLayout::compile(Words& inputs) {
    if (file_)
        return file_->read(inputs);
    Source source = layout::open_layout(path_);
    return layout::compile(source, os::folder_of(path_), {.firmware = firmware_of(context_.args), .images = &inputs});
}

/// A file of names puts nothing on the display, but tells it of its project, and gives the page its names.
void SimulatedLayout::install(Words& inputs) {
    if (!protocol_of(context_.args).has_layouts) {
        protocols::NamesFile names = names_file_of(context_.args);
        device_.set_project(names.project());
        if (page_ != nullptr)
            page_->show_names(path_, std::move(names));
        return;
    }
    layout::Compiled compiled = compile(inputs);
    context_.warn(compiled.warnings);
    run::Announcer announcer(port_, run::names_of(compiled, path_, context_.args.value("firmware").value_or("")),
                             os::now());
    auto& display = dynamic_cast<sim::DisplayDouble&>(device_);
    const intelligent::Config screens = display.install(compiled.content, *compiled.firmware, os::now());
    announcer.screens_are_in_place(screens, os::now());
    if (page_ != nullptr)
        page_->show_layout(path_, std::move(compiled));
}

} // namespace idisp::cli
