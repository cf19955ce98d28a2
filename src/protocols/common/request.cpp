#include "idisp/protocols/common/request.hpp"

#include "idisp/base/format.hpp"

namespace idisp::protocols {

void check_page(const ShowPage& request, int highest, std::string_view display) {
    if (request.page < 0 || request.page > highest)
        throw bad_input(format_text("{} has no page {}", display, request.page),
                        format_text("give a page from 0 to {}", highest));
}

} // namespace idisp::protocols
