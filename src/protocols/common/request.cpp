#include "idisp/protocols/common/request.hpp"

#include "idisp/base/format.hpp"

#include <array>

namespace idisp::protocols {

Error unsupported(std::string_view protocol, const Request& request) {
    constexpr std::array<std::string_view, std::variant_size_v<Request>> verbs{"text",   "value", "page",  "brightness",
                                                                               "buzzer", "clock", "state", "graph"};
    return bad_input(format_text("the {} protocol has no `send {}`", protocol, verbs.at(request.index())),
                     std::holds_alternative<DeviceState>(request) ? "only --protocol winstar has it"
                                                                  : "--protocol winstar and --protocol topway have it");
}

Error no_graphs() {
    return bad_input("only TOPWAY displays have graphs", R"(use a "value")");
}

} // namespace idisp::protocols
