#pragma once

namespace idisp::os {

/// Something that can be read, written or waited for. It does not own.
enum class Handle : int { none = -1, input = 0, output = 1, errors = 2 };

} // namespace idisp::os
