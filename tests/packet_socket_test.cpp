#include "idisp/base/message.hpp"
#include "idisp/os/socket.hpp"
#include "idisp/run/sharing/acceptor.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

template <typename Content>
Content after_the_trip(const Content& content) {
    auto [near, far] = run::connect_to_self();
    near.send(content);
    for (;;) {
        near.write_some();
        if (const std::optional<run::Packet> packet = far.receive())
            return std::get<Content>(*packet);
        REQUIRE(far.is_open());
    }
}

TEST_SUITE("connection") {

    TEST_CASE("packets arrive as they were sent") {
        const panel::Event event{.kind = panel::EventKind::text,
                                 .id = 0,
                                 .name = "a b",
                                 .value = INT64_MIN,
                                 .scaled = -0.1,
                                 .text = std::string("\0\n", 2),
                                 .pressed = false,
                                 .position = Point{3, -4},
                                 .screen_name = "home"};
        CHECK(after_the_trip(event) == event);
        const run::Names names{.path = "/a",
                               .text = repeated("x", 3'000'000),
                               .measures = {.sliders = {{1, 2}, {3, 4}}, .label_chars = {5}}};
        CHECK(after_the_trip(names) == names);
        const panel::Known known{.value = {"t", ""}, .given_at = Time(5h), .kept = {.text = "1;2", .sum = 2.5}};
        const panel::State state = after_the_trip(run::Handover{.state = {{known}, {3, true}}}).state;
        CHECK(state.screen == panel::Screen{3, true});
        CHECK(state.values.at(0).given_at == known.given_at);
        CHECK(state.values.at(0).kept.sum == 2.5);
    }

    TEST_CASE("a connection whose other side does not read closes") {
        auto [near, far] = run::connect_to_self();
        int sent = 0;
        for (; near.is_open() && sent < 10'000; ++sent) {
            near.send(run::Data{Bytes(1000)});
            near.write_some();
        }
        CHECK((sent > 1000 && sent < 3000));
    }

    TEST_CASE("a side of another version is refused, and gets our greeting") {
        for (const Words& first : {Words{"0", "idisplay", "listens"}, Words{"1"}, Words{"0", "9.0.0/2"}, Words{"x"}}) {
            auto [ours, theirs] = os::make_socket_pair();
            run::PacketSocket connection(std::move(ours));
            os::write_all(theirs.handle(), encode_message(first));
            const run::Packet packet = connection.receive().value_or(run::OpenPassthrough());
            CHECK(std::get<run::Complaint>(packet).cause == "the port is in use by another version of idisp");
            CHECK(!connection.is_open());
            Bytes answer = os::read_some(theirs.handle()).value_or(Bytes());
            CHECK(take_message(answer) == Words{"0", run::own_version()});
        }
    }

    TEST_CASE("the first command gets the door, and the next is led to it") {
        const os::Path port = unused_port_name();
        run::PortLookup first = run::look_up_port(port);
        REQUIRE(first.lock_socket);
        run::Acceptor door(std::move(first.lock_socket), port);
        run::PortLookup second = run::look_up_port(port);
        REQUIRE(second.holder);
        CHECK(!second.lock_socket);
        second.holder->send(run::OpenPassthrough());
        second.holder->write_some();
        CHECK(door.admit(run::Acceptor::most_connections).empty());
        CHECK(std::holds_alternative<run::OpenPassthrough>(door.admit(0).at(0).request));
    }
}

} // namespace
} // namespace idisp::test
