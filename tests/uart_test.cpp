// The real libserialport, on a pty that fake_uart.cpp passes off as a USB UART.
#include "fake_uart.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/protocols/intelligent/flasher.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "idisp/serial/open.hpp"
#include "support.hpp"

#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <cerrno>
#include <thread>

namespace idisp::test {
namespace {

Bytes read_all(const std::function<Bytes()>& read, std::size_t count) {
    Bytes bytes;
    while (bytes.size() < count)
        append(bytes, read());
    return bytes;
}

Bytes read_near_end(const Pty& pty) {
    os::wait_for(pty.near.handle(), os::Interest::readable, os::now() + 100ms);
    return os::read_some(pty.near.handle()).value_or(Bytes());
}

TEST_SUITE("uart") {

    TEST_CASE("a port behind a link is set to raw 8N1, and passes every byte both ways") {
        const Pty pty = Pty::create();
        termios settings{};
        tcgetattr(pty.far.number(), &settings);
        settings.c_iflag |= ICRNL | IXON | IXOFF | ISTRIP;
        settings.c_oflag |= OPOST | ONLCR;
        settings.c_lflag |= ICANON | ECHO | ISIG;
        settings.c_cflag |= CSTOPB | CRTSCTS;
        tcsetattr(pty.far.number(), TCSANOW, &settings);
        const Folder folder;
        os::make_link(folder.path() + "/by-id", pty.path);

        const auto port = open_uart(folder.path() + "/by-id", Baud{57600});
        tcgetattr(pty.far.number(), &settings);
        CHECK(cfgetospeed(&settings) == B57600);
        CHECK((settings.c_cflag & (CSIZE | PARENB | CSTOPB | CRTSCTS)) == CS8);

        const Bytes data = Random(1).bytes(200000); // more than the driver holds
        {
            const std::jthread writer([&] { port->write(data); });
            CHECK(read_all([&] { return read_near_end(pty); }, data.size()) == data);
        }
        const std::jthread writer([&] { os::write_all(pty.near.handle(), data); });
        CHECK(read_all([&] { return port->read(never); }, data.size()) == data);
    }

    TEST_CASE("the client uploads through libserialport") {
        const Pty pty = Pty::create();
        const auto port = open_uart(pty.path, Baud::standard);
        const std::jthread display([&](const std::stop_token& stop) {
            sim::DisplayDouble device({}, os::now());
            while (!stop.stop_requested()) {
                const Bytes input = read_near_end(pty);
                device.receive(sim::Channel::pc, input, os::now());
                os::write_all(pty.near.handle(), device.collect(sim::Channel::pc, os::now()));
            }
        });
        const SystemClock clock;
        intelligent::Flasher client(*port, clock);
        const Bitmap bitmap = Random(2).bitmap({10, 10});
        client.upload(bitmap);
        CHECK(Bitmap({10, 10}, client.report_bitmaps(true).bitmaps.at(0).first_pixels) == bitmap);
    }

    TEST_CASE("a port is locked, and its loss is noticed, with either driver") {
        for (const auto open : {open_uart, open_port}) {
            Pty pty = Pty::create();
            const auto port = open(pty.path, Baud::standard);
            CHECK(error_of([&] {
                      open(pty.path, Baud::standard);
                  }).starts_with("3: the port " + pty.path + " is in use by another program"));
            CHECK(port->read(os::now()).empty());
            pty.near = {};
            const std::string lost = "3: lost the port " + pty.path +
                                     ": it was unplugged or closed | check the cable and run the command again";
            CHECK(error_of([&] { port->read(never); }) == lost);
            CHECK(error_of([&] { port->write(Bytes{1}); }) == lost);
        }
    }

    TEST_CASE("with either version of libserialport a port opens, stays locked, and keeps DTR up when it closes") {
        for (const Libserialport library : {Libserialport::v0_1_1, Libserialport::v0_1_2}) {
            fake_uart().library = library;
            const Pty pty = Pty::create();
            auto port = open_uart(pty.path, Baud::standard);
            CHECK(flock(pty.far.number(), LOCK_EX | LOCK_NB) != 0);
            port.reset();
            termios settings{};
            tcgetattr(pty.far.number(), &settings);
            CHECK((settings.c_cflag & HUPCL) == 0);
            int exclusive = 1;
            if (ioctl(pty.far.number(), TIOCGEXCL, &exclusive) == 0) // qemu does not pass this request on
                CHECK(exclusive == 0);
            REQUIRE(flock(pty.far.number(), LOCK_EX | LOCK_NB) == 0);
            CHECK(contains(error_of([&] { open_uart(pty.path, Baud::standard); }), "is in use by"));
        }
    }

    TEST_CASE("what cannot be opened says why") {
        Folder folder;
        const os::Path file = folder.write("file", Bytes{1});
        CHECK(error_of([&] {
                  open_port(file + "2", Baud::standard);
              }).starts_with("3: there is no port " + file + "2 | check the cable"));
        CHECK(error_of([&] { open_port(file, Baud::standard); }).starts_with("3: " + file + " is not a serial port"));
        const Error denied = open_failure("/dev/null", EACCES);
        CHECK(denied.what() + (" | " + denied.hint()) ==
              "no permission to open /dev/null, which belongs to the group root | join the group with `sudo usermod "
              "-aG root $USER`, then log in again");
    }

    TEST_CASE("ports are listed with their USB details, and a single USB port is chosen") {
        Folder sysfs;
        fake_uart().usb_folder = sysfs.path() + "/usb";
        for (const auto& [file, text] :
             std::vector<std::pair<const char*, const char*>>{{"usb/busnum", "1\n"},
                                                              {"usb/devnum", "2\n"},
                                                              {"usb/idVendor", "0403\n"},
                                                              {"usb/idProduct", "6001\n"},
                                                              {"usb/manufacturer", "Maker\n"},
                                                              {"usb/product", "Bridge\n"},
                                                              {"usb/serial", "A1\n"},
                                                              {"tty/ttyUSB70/device", ""},
                                                              {"tty/ttyS70/device", ""},
                                                              {"tty/ttyS70/type", "4\n"},
                                                              {"tty/ttyS71/device", ""},
                                                              {"tty/ttyS71/type", "0\n"},
                                                              {"tty/console/type", ""}})
            sysfs.write(file, as_bytes(text));
        std::vector<PortInfo> ports = list_ports(sysfs.path() + "/tty");
        REQUIRE(ports.size() == 2);
        const PortInfo usb = only_usb_port(ports);
        CHECK(format_text("{} {:04x}:{:04x} {} {} {}", usb.path, usb.vendor_id, usb.product_id, usb.manufacturer,
                          usb.product, usb.serial_number) == "/dev/ttyUSB70 0403:6001 Maker Bridge A1");
        ports.push_back(usb);
        CHECK(error_of([&] { only_usb_port(ports); })
                  .starts_with("3: no port was named, and there are several USB serial ports; the ports are "
                               "/dev/ttyS70, /dev/ttyUSB70 (Bridge - A1), "));
        CHECK(
            error_of([] { only_usb_port({}); }).starts_with("3: no port was named, and there is no USB serial port |"));
    }
}

} // namespace
} // namespace idisp::test
