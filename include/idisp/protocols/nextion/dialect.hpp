#pragma once

#include "idisp/protocols/common/dialect.hpp"

namespace idisp::nextion {

std::shared_ptr<const protocols::Dialect> dialect(const protocols::DialectSettings& settings);

} // namespace idisp::nextion
