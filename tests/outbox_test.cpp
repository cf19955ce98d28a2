#include "idisp/os/outbox.hpp"
#include "idisp/serial/open.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

TEST_SUITE("writing without waiting") {
    TEST_CASE("an outbox keeps whole lines for a reader that has stopped, up to its limit") {
        const os::Pipe pipe = os::make_pipe();
        os::Outbox outbox(pipe.writer.handle(), 1000);
        std::string added;
        for (int line = 0; outbox.add(format_text("{}\n", line)); ++line) {
            added += format_text("{}\n", line);
            REQUIRE(outbox.write_some());
        }
        std::string read;
        while (read.size() < added.size()) {
            read += as_text(os::read_some(pipe.reader.handle()).value_or(Bytes()));
            REQUIRE(outbox.write_some());
        }
        CHECK(read == added);
        CHECK(outbox.is_empty());
    }

    TEST_CASE("a port that nobody reads takes only so much") {
        const Pty pty = Pty::create();
        const auto port = open_port(pty.path, Baud::standard);
        const Bytes much(std::size_t{1} << 20, 'x');
        CHECK(port->write_some(much) < much.size());
    }
}

} // namespace
} // namespace idisp::test
