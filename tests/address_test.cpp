#include "idisp/base/bytes.hpp"
#include "idisp/serial/address.hpp"
#include "idisp/serial/open.hpp"
#include "idisp/serial/telnet.hpp"
#include "support.hpp"

#include <filesystem>

namespace idisp::test {
namespace {

std::string parts_of(const std::string& port) {
    const auto address = network_address(port);
    return address ? format_text("{} {} {}", number_of(address->scheme), address->host, address->port) : "a path";
}

TEST_SUITE("network ports") {

    TEST_CASE("an address is read as pyserial writes it") {
        CHECK(parts_of("socket://pi.local:4000") == "0 pi.local 4000");
        CHECK(parts_of("RFC2217://10.0.0.7:65535/") == "1 10.0.0.7 65535");
        CHECK(parts_of("rfc2217://[fe80::1%eth0]:7?ign_set_control&timeout=3") == "1 fe80::1%eth0 7");
        for (const char* path : {"/dev/ttyUSB0", "socket", "ports/socket://a:1", ""})
            CHECK(parts_of(path) == "a path");
        for (const char* wrong : {"socket://pi", "socket://pi:0", "socket://pi:65536", "socket://:4000", "socket://",
                                  "socket://::1:4000", "socket://pi:4000/pc", "rfc2217://pi:4000?baud=9600"})
            CHECK(error_of([&] { network_address(wrong); }).starts_with("2: the port "));
    }

    TEST_CASE("the spellings of an address are one port") {
        CHECK(is_same_port("socket://localhost:7", "rfc2217://127.0.0.1:7?ign_set_control"));
        CHECK(is_same_port("socket://Pi:7", "socket://pi:7/"));
        CHECK_FALSE(is_same_port("socket://pi:7", "socket://pi:8"));
        CHECK_FALSE(is_same_port("socket://pi:7", "socket://pj:7"));
        CHECK_FALSE(is_same_port("socket://pi:7", "/no/such/port"));
    }

    TEST_CASE("alike adapters are named by their sockets, and others by themselves") {
        Folder dev;
        std::vector<PortInfo> ports;
        const auto plug_in = [&](const std::string& product, const std::string& serial, const std::string& id) {
            const std::string socket = std::to_string(ports.size());
            const os::Path device = dev.write("ttyUSB" + socket, Bytes());
            ports.push_back({device, "", true, 1, 2, "", product, serial});
            for (const auto& [folder, name] : {std::pair{"/by-path/", socket}, {"/by-id/", id}}) {
                std::filesystem::create_directories(dev.path() + folder);
                std::filesystem::remove(dev.path() + folder + name);
                std::filesystem::create_symlink(device, dev.path() + folder + name);
            }
        };
        const auto names = [&] {
            find_lasting_names(ports, dev.path());
            Words found;
            for (const PortInfo& port : ports)
                found.push_back(port.lasting_name.substr(dev.path().size() + 1) + (port.has_twin ? "!" : ""));
            return join(found, " ");
        };
        plug_in("CH340", "", "ch340");
        plug_in("Dual", "A1", "dual-if00");
        plug_in("Dual", "A1", "dual-if01");
        CHECK(names() == "by-id/ch340 by-id/dual-if00 by-id/dual-if01");
        plug_in("CH340", "", "ch340");
        CHECK(names() == "by-path/0! by-id/dual-if00 by-id/dual-if01 by-path/3!");
    }

    TEST_CASE("Telnet carries every byte, however it is cut up and whatever the server says in between") {
        Random random(2217);
        Bytes data;
        Bytes wire;
        const Words asides{"FFF1", "FFFB01", "FFFA2C6BFFFFFFF0", "FFFA2C64" + repeated("41", 40) + "FFF0", "FFFAFFF0"};
        for (int round = 0; round < 300; ++round) {
            const Bytes part = random.one_in(3) ? hex("FFFF0DFA00F0FF") : random.bytes(random.between(0, 20));
            append(data, part);
            append(wire, telnet::escape(part));
            append(wire, hex(asides[static_cast<std::size_t>(round) % asides.size()]));
        }
        telnet::Codec client;
        Bytes received;
        for (const ByteView piece : random.pieces(wire))
            append(received, client.feed(piece));
        CHECK(received == data);
    }

    TEST_CASE("Telnet options are answered once, and settings are told apart") {
        telnet::Codec client;
        CHECK(to_hex(client.take_output()) == "FFFB00FFFD00FFFB03FFFD03FFFB2C");
        client.feed(hex("FFFB01 FFFD18 FFFD00 FFFB00 FFFB01"));
        CHECK(to_hex(client.take_output()) == "FFFE01FFFC18");
        CHECK_FALSE(client.agrees_to(telnet::Option::com_port).has_value());
        client.feed(hex("FFFD2C"));
        CHECK(client.agrees_to(telnet::Option::com_port) == true);

        client.request(telnet::Setting::baud, 0x1FF00);
        CHECK(to_hex(client.take_output()) == "FFFA2C010001FFFF00FFF0");
        client.feed(hex("FFFA2C6608FFF0"));
        CHECK_FALSE(client.answer_to(telnet::Setting::baud).has_value());
        client.feed(hex("FFFA2C650001FFFF00FFF0"));
        CHECK(client.answer_to(telnet::Setting::baud) == 0x1FF00U);
    }
}

} // namespace
} // namespace idisp::test
