#include "idisp/base/fingerprint.hpp"

#include <xxhash.h>

namespace idisp {

Fingerprint fingerprint_of(std::string_view text) {
    return static_cast<Fingerprint>(XXH64(text.data(), text.size(), 0));
}

} // namespace idisp
