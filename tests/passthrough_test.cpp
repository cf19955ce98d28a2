#include "idisp/run/sharing/deploys.hpp"
#include "idisp/serial/address.hpp"
#include "support.hpp"

namespace idisp::test {
namespace {

run::PacketSocket queue_up(run::Passthroughs& loans) {
    auto [borrower, holder] = run::connect_to_self();
    holder.write_some();
    loans.add(std::move(holder));
    return std::move(borrower);
}

void say(run::PacketSocket& connection, const run::Packet& packet) {
    connection.send(packet);
    connection.write_some();
}

template <typename Content>
bool gets(run::PacketSocket& connection) {
    const std::optional<run::Packet> packet = connection.receive();
    return packet && std::holds_alternative<Content>(*packet);
}

TEST_SUITE("loans") {

    TEST_CASE("borrowers have the port one at a time, and one that gives it back has broken nothing") {
        run::Passthroughs loans;
        run::PacketSocket first = queue_up(loans);
        run::PacketSocket second = queue_up(loans);
        loans.serve({}, {});
        CHECK((gets<run::PortState>(first) && !second.receive()));
        say(first, run::Data{{1, 2}});
        say(first, run::ClosePassthrough());
        CHECK(loans.serve({}, {}) == Bytes{1, 2});
        loans.serve({}, {});
        CHECK(gets<run::PortState>(second));
        CHECK(!loans.take_broken());
    }

    TEST_CASE("a borrower keeps its loan for as long as it speaks, and is told when it has lost it") {
        run::Passthroughs loans;
        run::PacketSocket borrower = queue_up(loans);
        loans.serve({}, {});
        CHECK(gets<run::PortState>(borrower));
        say(borrower, run::Data{{1}});
        for (Duration time = 10s; time <= 100s; time += 10s) {
            loans.serve({}, Time(time));
            say(borrower, run::KeepAlive());
        }
        loans.serve({}, Time(100s));
        loans.serve({}, Time(111s));
        CHECK(loans.is_passing_through());
        loans.serve({}, Time(112s));
        CHECK((!loans.is_passing_through() && loans.take_broken() && gets<run::Complaint>(borrower)));
    }

    TEST_CASE("a deploy reaches a holder that starts in the middle of it, and holds it up only while it speaks") {
        const os::Path port = unused_port_name();
        run::Announcer announcer(port, {.text = "names"}, {});
        run::DeployFollower follower(port);
        const auto serve_at = [&](Duration time) {
            const auto is_ours = [&](const run::Deploying& deploying) { return deploying.port_key == port_key(port); };
            run::DeployFollower::News news;
            // Deploys of other tests that run meanwhile come here too, so ours may not be the first.
            for (int visitor = 0; visitor < 300 && !news.deployed && !news.has_ended; ++visitor)
                news = follower.serve(is_ours, Time(time));
            return news;
        };
        announcer.keep_alive(Time(2s));
        serve_at(2s);
        CHECK(follower.deploy_is_under_way());
        CHECK(serve_at(14s).has_ended);
        CHECK(!follower.deploy_is_under_way());
        announcer.screens_are_in_place({}, Time(60s));
        CHECK(serve_at(60s).deployed.value_or(run::Deployed()).names.text == "names");
    }
}

} // namespace
} // namespace idisp::test
