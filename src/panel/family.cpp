#include "idisp/panel/family.hpp"

#include "idisp/base/format.hpp"

namespace idisp::panel {

Error unsupported(std::string_view family, const Request& request) {
    constexpr std::array<std::string_view, std::variant_size_v<Request>> verbs{"text",   "value", "page", "brightness",
                                                                               "buzzer", "clock", "state"};
    return bad_input(format_text("the {} protocol has no `send {}`", family, verbs.at(request.index())),
                     std::holds_alternative<DeviceState>(request) ? "only --protocol winstar has it"
                                                                  : "--protocol winstar and --protocol topway have it");
}

} // namespace idisp::panel
