#include "deployment.hpp"

#include "cli/connect.hpp"
#include "idisp/base/format.hpp"

namespace idisp::cli {

Deployment::Deployment(Context& context, layout::Compiled compiled)
    : context_(context), path_(context.args.operands.front()), as_written_(std::move(compiled)) {}

Deployment::Deployment(Context& context, std::vector<os::Path>* images) : Deployment(context, layout::Compiled()) {
    const intelligent::Firmware* chosen = firmware_of(context.args);
    Source source = layout::open_layout_or_stream(path_);
    if (intelligent::looks_like_stream(source.text())) {
        stream_ = layout::Stored::after(intelligent::parse_stream(source));
        as_written_ = from_stream(firmware_or_spec(context.args));
        as_written_.firmware_is_named = chosen != nullptr;
    } else {
        const layout::CompileOptions options{.firmware = chosen,
                                             .strict = context.args.flag("strict"),
                                             .images = images,
                                             .asks_board = chosen == nullptr};
        as_written_ = layout::compile(source, os::folder_of(path_), options);
        context.warn(as_written_.warnings);
    }
    asks_board_ = !as_written_.firmware_is_named;
}

layout::Compiled Deployment::from_stream(const intelligent::Firmware& firmware) const {
    const layout::Stored stored = stream_.value_or(layout::Stored());
    if (count_of(stored.config) > firmware.screens_shown)
        throw bad_input(format_text("firmware {} can show {} screens, and {} has {}", firmware.name,
                                    firmware.screens_shown, os::input_name(path_), stored.config.size()),
                        format_text("compile its layout with --firmware {}", firmware.name));
    layout::Compiled compiled;
    compiled.firmware = &firmware;
    compiled.content = to_content(stored.config, stored.bitmaps, firmware);
    return compiled;
}

layout::Compiled Deployment::compile_again(const intelligent::Firmware& firmware) {
    context_.note(format_text("the board has firmware {}, so the layout is compiled for that", firmware.name));
    Source source(os::input_name(path_), as_bytes(as_written_.text));
    layout::Compiled compiled =
        layout::compile(source, os::folder_of(path_),
                        {.firmware = &firmware, .strict = context_.args.flag("strict"), .asks_board = true});
    std::vector<Diagnostic> further = compiled.warnings;
    for (const Diagnostic& told : as_written_.warnings)
        std::erase(further, told);
    context_.warn(further);
    return compiled;
}

const layout::Compiled& Deployment::for_firmware(const intelligent::Firmware& firmware) {
    if (&firmware == as_written_.firmware)
        return as_written_;
    const std::lock_guard lock(mutex_);
    if (!for_other_firmware_)
        for_other_firmware_ = stream_ ? from_stream(firmware) : compile_again(firmware);
    return *for_other_firmware_;
}

run::Names Deployment::names_in(const layout::Compiled& compiled) const {
    const bool overrides_layout = context_.args.flag("firmware") || &compiled != &as_written_;
    return run::names_of(compiled, path_, overrides_layout ? std::string(compiled.firmware->name) : "");
}

} // namespace idisp::cli
