#define DOCTEST_CONFIG_IMPLEMENT
#include "idisp/os/descriptor.hpp"

#include <doctest/doctest.h>

int main(int count, char** words) {
    idisp::os::prepare_process();
    return doctest::Context(count, words).run();
}
