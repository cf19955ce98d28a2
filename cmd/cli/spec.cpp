#include "cli/spec.hpp"

namespace idisp::cli {

const std::string_view version = IDISP_VERSION;
const std::string_view tagline = "drive small UART touch displays";

Options operator+(Options first, const Options& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

const std::vector<Group>& groups() {
    static const std::vector<Group> all{config_group(),  run_group(),    bitmap_group(), send_group(),
                                        monitor_group(), report_group(), doctor_group(), ports_group(),
                                        sim_group(),     stream_group(), cbm_group(),    picos_group()};
    return all;
}

} // namespace idisp::cli
