#pragma once

#include "idisp/base/types.hpp"

/// What one idisp process says to another through a socket.
namespace idisp {

/// A message is a length and then words, each with its own length.
Bytes encode_message(const Words& words);

/// Takes one message off the front of `buffer`, if it holds a whole one.
std::optional<Words> take_message(Bytes& buffer);

} // namespace idisp
