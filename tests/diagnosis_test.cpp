#include "idisp/protocols/intelligent/diagnosis.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

using intelligent::Role;
using intelligent::StoreState;

intelligent::Content with_button() {
    return compile(screen_of(R"({"type": "button", "x": 0, "y": 0})")).content;
}

TEST_SUITE("diagnosis") {
    TEST_CASE("the poll of a slow or fast board is measured, and nothing is changed") {
        for (const double speed : {0.5, 0.8, 1.4}) {
            sim::DisplaySettings settings = at_speed(speed);
            const bool is_published = speed < 1;
            settings.firmware = is_published ? &intelligent::published_firmware : &intelligent::documented_firmware;
            Rig rig(settings);
            rig.deploy(with_button());
            rig.commands();
            const auto revision = rig.device.flash().revision();
            const intelligent::Diagnosis found = intelligent::diagnose(rig.port, rig.clock, {});
            CHECK((found.role == Role::pc && found.store == StoreState::fine));
            CHECK(found.published_log == is_published);
            CHECK(to_seconds(found.poll.value_or(0s)) == doctest::Approx(2.32 / speed).epsilon(0.01));
            CHECK(rig.commands() == "report screens, report bitmaps");
            CHECK(rig.device.flash().revision() == revision);
        }
        CHECK(intelligent::text_interval_for(2900ms) == 1600ms);
    }

    TEST_CASE("a blank store is not asked for its report, even if the screens name bitmaps") {
        Rig rig(real_timing({"blank"}));
        CHECK(intelligent::diagnose(rig.port, rig.clock, {}).store == StoreState::not_read);
        rig.flasher().configure(to_stream(with_button(), {}, false).back().config);
        CHECK(intelligent::diagnose(rig.port, rig.clock, {}).store == StoreState::not_read);
        CHECK(rig.commands() == "report screens, config, report screens");
        rig.write("report bitmaps\r");
        CHECK(intelligent::diagnose(rig.port, rig.clock, {}).store == StoreState::blank);
    }

    TEST_CASE("a damaged store and a nearly full one") {
        Rig rig{sim::DisplaySettings()};
        rig.deploy(with_button());
        rig.write(repeated("bitmap\r1\r1\r0000\r", 950));
        CHECK(intelligent::diagnose(rig.port, rig.clock, {}).store == StoreState::nearly_full);
        rig.write("bitmap\r9\r9\r\r");
        CHECK(intelligent::diagnose(rig.port, rig.clock, {}).store == StoreState::damaged);
    }

    TEST_CASE("nothing is sent to a port that shows no prompt") {
        Rig rig;
        sim::VirtualPort ext(rig.device, rig.clock, sim::Channel::ext);
        CHECK(intelligent::diagnose(ext, rig.clock, {}).role == Role::silent);
        rig.write("bitmap\r");
        rig.listen(9s);
        CHECK(intelligent::diagnose(rig.port, rig.clock, {}).role == Role::silent);
        CHECK(rig.device.received() == 7);
    }
}

} // namespace
} // namespace idisp::test
