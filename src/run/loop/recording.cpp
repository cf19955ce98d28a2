#include "idisp/run/loop/recording.hpp"

#include "idisp/base/error.hpp"

namespace idisp::run {

void Recording::add(ByteView bytes) {
    if (!unwritten_.add(as_text(bytes)))
        throw bad_input("nothing reads the recording", "give --record a file");
}

void Recording::write_some() {
    if (!unwritten_.write_some())
        throw bad_input("cannot write the recording: " + os::last_error(), "check the free space");
}

} // namespace idisp::run
