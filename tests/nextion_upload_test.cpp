#include "idisp/base/bytes.hpp"
#include "idisp/base/json.hpp"
#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "idisp/protocols/nextion/sim/double.hpp"
#include "idisp/protocols/nextion/upload.hpp"
#include "support.hpp"

#include <numeric>

namespace idisp::test {
namespace {

/// Bit by bit, as the format's description has it.
std::uint32_t plain_crc(ByteView bytes, std::size_t width = 1) {
    std::uint32_t crc = 0xFFFFFFFF;
    for (std::size_t at = 0; at < bytes.size(); at += width) {
        crc ^= static_cast<std::uint32_t>(read_number(bytes, at, width, ByteOrder::little));
        for (int bit = 0; bit < 32; ++bit)
            crc = crc << 1 ^ (crc >> 31) * 0x04C11DB7;
    }
    return crc;
}

Bytes project_file(int size, std::string_view model = "NX3224T024_011", std::size_t crc_width = 1) {
    Bytes file = Random(size).bytes(size);
    const auto put = [&](std::size_t at, std::uint32_t number) {
        for (std::size_t index = 0; index < 4; ++index)
            file[at + index] = low_byte(number >> (8 * index));
    };
    put(0x0C, 240 << 16 | 320);
    put(0x2E, plain_crc(as_bytes(model)));
    put(0x3C, static_cast<std::uint32_t>(size));
    put(0xC4, plain_crc(ByteView(file).first(0xC4)));
    put(file.size() - 4,
        plain_crc(ByteView(file).first(file.size() - 4), crc_width) ^ file[3] ^ file[0x2E] ^ file[0x3C]);
    return file;
}

/// A simulated Nextion behind a cable and a firmware that have their limits.
class UploadBench final : public Port {
public:
    explicit UploadBench(int baud, std::vector<sim::Fault> faults = {})
        : device(sim::make_nextion({sim::Pace::real, static_cast<Baud>(baud), std::move(faults)}, Charset("ASCII"))) {}

    void write(ByteView bytes) override {
        inner_.write(unknown_command.empty() ? to_bytes(bytes)
                                             : to_bytes(replaced(as_text(bytes), unknown_command, "?")));
    }
    Bytes read(Time deadline) override {
        const Bytes bytes = inner_.read(deadline);
        return baud_ <= highest_readable ? bytes : Bytes();
    }
    void discard_input() override { inner_.discard_input(); }
    bool set_baud(Baud baud) override { return can_set_baud && inner_.set_baud(baud_ = baud); }
    [[nodiscard]] std::string name() const override { return "P"; }

    /// The bytes that were sent and their rate, or the error.
    std::string upload(const Bytes& file, const protocols::UploadOptions& options = {}) {
        protocols::UploadResult result;
        const std::string error = error_of([&] { result = nextion::upload(file, *this, clock, options); });
        const bool has_file =
            to_text(device->state()["project_sum"]) == std::to_string(std::accumulate(file.begin(), file.end(), 0));
        return has_file && result.project_baud ? format_text("{} at {}", result.bytes, number_of(result.baud)) : error;
    }

    std::unique_ptr<sim::Device> device;
    sim::VirtualClock clock;
    Baud highest_readable{921600};
    std::string unknown_command;
    bool can_set_baud = true;

private:
    sim::VirtualPort inner_{*device, clock};
    Baud baud_ = Baud::standard;
};

TEST_SUITE("nextion upload") {
    TEST_CASE("a file is taken only if it is whole") {
        CHECK(plain_crc(as_bytes("NX3224T024_011")) == 0xF59677A7);
        const Bytes file = project_file(1000);
        const auto problem = [](const Bytes& bytes) { return error_of([&] { nextion::check_project_file(bytes); }); };
        CHECK(problem(file) + problem(project_file(1000, "NX8048P050_011", 4)) == "no errorno error");
        for (std::size_t at = 0; at < file.size(); ++at) {
            Bytes damaged = file;
            damaged[at] ^= 0x10;
            REQUIRE(problem(damaged).starts_with("2: "));
        }
        CHECK(contains(problem(to_bytes(ByteView(file).first(900))), "it has 900 bytes, and its header says 1000"));
        CHECK(contains(problem(to_bytes("{}")), "no .tft file"));
    }

    TEST_CASE("the display is found at any rate, and gets the file at the highest that works") {
        const Bytes file = project_file(20000);
        CHECK(UploadBench(2400).upload(file) == "20000 at 921600");
        CHECK(UploadBench(921600).upload(file, {.highest_baud = Baud{57600}}) == "20000 at 57600");
        UploadBench long_cable(9600);
        long_cable.highest_readable = Baud{250000};
        CHECK(long_cable.upload(file) == "20000 at 230400");
        UploadBench fixed_rate(9600);
        fixed_rate.unknown_command = "baud=";
        CHECK(fixed_rate.upload(file) == "20000 at 115200");
    }

    TEST_CASE("where the port's rate cannot be set, the display is never told to leave it") {
        const Bytes file = project_file(5000);
        UploadBench bench(9600);
        bench.can_set_baud = false;
        CHECK(bench.upload(file) == "5000 at 9600");
        const Bytes next = project_file(6000);
        bench.unknown_command = "get baud";
        CHECK(contains(bench.upload(next), "give that rate as --upload-baud"));
        CHECK(bench.upload(next, {.highest_baud = Baud{9600}}) == "6000 at 9600");
    }

    TEST_CASE("protocol 1.2 skips what the display has, and an old firmware gets 1.1") {
        const Bytes file = project_file(40960);
        UploadBench bench(115200);
        CHECK(bench.upload(file) == "40960 at 921600");
        CHECK(bench.upload(file) == "24576 at 921600");
        bench.unknown_command = "whmi-wris";
        CHECK(bench.upload(file) == "40960 at 921600");
    }

    TEST_CASE("a file for another model, or one that is too large, costs the display nothing") {
        UploadBench bench(115200);
        const Bytes other = project_file(5000, "NX8048T050_011");
        CHECK(bench.upload(other).starts_with("2: the display is model NX3224T024_011R, and the file is for another"));
        Bytes large = project_file(5000);
        large.resize(5'000'000);
        CHECK(contains(bench.upload(large), "the display holds 4194304"));
        CHECK(bench.device->state()["project_is_incomplete"].is_null());
        CHECK(bench.upload(other, {.is_forced = true}) == "5000 at 921600");
    }

    TEST_CASE("after an interruption it says what to do, and then finds the display again") {
        const Bytes file = project_file(200000);
        UploadBench bench(115200, {{.kind = sim::FaultKind::drop, .at = 10000}});
        CHECK(bench.upload(file) == "4: no reply after 12288 of 200000 bytes; the display has no project now | "
                                    "switch the display off and on, and run this command again");
        CHECK(contains(bench.upload(file), "if an upload was cut off, switch the display off and on"));
        bench.device->reset(bench.clock.now());
        bench.clock.advance_to(bench.clock.now() + 2s);
        CHECK(bench.upload(file) == "200000 at 921600");
    }
}

} // namespace
} // namespace idisp::test
