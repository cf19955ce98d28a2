#pragma once

#include "idisp/protocols/common/dialect.hpp"

namespace idisp::sim {

std::unique_ptr<Device> make_dwin(LineSettings line, const protocols::DialectSettings& settings, Time start = {});

} // namespace idisp::sim
