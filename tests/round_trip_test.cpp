#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/json.hpp"
#include "idisp/layout/item.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

intelligent::Stream parse(const std::string& text) {
    Source source("a.stream", as_bytes(text));
    return intelligent::parse_stream(source);
}

std::string stream_error(const std::string& text) {
    try {
        parse(text);
    } catch (const Error& error) {
        const Diagnostic& first = error.diagnostics().at(0);
        return format_text("{}:{}: {}", first.line, first.column, first.message);
    }
    return "no error";
}

Json random_object(Random& random, int next_screen) {
    const layout::ItemType& type = layout::item_types().at(random.between(0, 6));
    Json json = Json::object({{"type", type.name},
                              {"x", random.between(0, 300)},
                              {"y", random.between(0, 200)},
                              {"width", random.between(63, 120)},
                              {"height", random.between(30, 60)}});
    for (const Key& key : type.keys) {
        const std::string name(key.name);
        const bool needed = name == "bitmap" || (name == "text" && type.name == "label") ||
                            (name == "color" && type.name == "rectangle");
        const bool is_left_out =
            name.ends_with("image") || name == "publish" || name == "lines" || name == "adjust" || name == "submit";
        if (is_left_out || (!needed && name != "target" && random.one_in(2)))
            continue;
        Bytes text = random.bytes(random.between(0, 110));
        std::erase(text, 0);
        if (name == "target" || name == "bitmap")
            json.add(name, name == "target" ? next_screen : 7);
        else if (name == "rotate")
            json.add(name, 90 * random.between(0, 3));
        else if (key.kind == ValueKind::integer)
            json.add(name, random.between(key.min, std::min(key.max, 300)));
        else if (key.kind == ValueKind::color)
            json.add(name, "#" + to_hex(random.bytes(3)));
        else if (key.kind == ValueKind::text)
            json.add(name, from_cp437(text));
    }
    return json;
}

std::string random_layout(Random& random) {
    Json screens = Json::array();
    const int count = random.between(1, 5);
    for (int i = 0; i < count; ++i) {
        Json& objects = screens.push(Json::object()).add("objects", Json::array());
        for (int left = random.between(0, 20); left > 0; --left)
            objects.push(random_object(random, (i + 1) % count));
    }
    return to_text(Json::object({{"screens", screens}}));
}

intelligent::Object any_object(Random& random) {
    const Point start{random.between(0, 600), random.between(0, 400)};
    Bytes data = random.bytes(random.between(0, 18));
    for (std::uint8_t& byte : data)
        byte = low_byte(random.one_in(2) ? byte % 2 : byte);
    return {static_cast<intelligent::ObjectType>(random.between(1, 7)),
            static_cast<intelligent::ObjectId>(random.between(0, 40)),
            Rect::at(start, {random.between(0, 900) - start.x, random.between(0, 900) - start.y}), data};
}

TEST_SUITE("round_trip") {

    TEST_CASE("random layouts survive compile, the simulator with real timing, report and decompile") {
        for (int seed = 0; seed < 60; ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            const intelligent::Firmware* firmware = &intelligent::firmwares.at(static_cast<std::size_t>(seed % 2));
            const intelligent::Stream stream =
                to_stream(compile(random_layout(random), "", {firmware}).content, {}, false);

            sim::DisplaySettings settings = real_timing({seed % 3 == 0 ? "slow-erase" : "noise"});
            settings.firmware = firmware;
            Rig rig(settings);
            intelligent::Flasher client = rig.flasher();
            client.configure(parse(intelligent::encode(stream)).at(0).config);
            const std::string pulled = layout::decompile({{}, client.report_screens().config}, firmware);
            CHECK(intelligent::encode(to_stream(compile(pulled).content, {}, false)) == intelligent::encode(stream));
            const auto has_copies = [&](const intelligent::Screen& screen) {
                return count_of(screen) > firmware->touchable_objects;
            };
            CHECK((!contains(pulled, "\"data\"") ||
                   std::any_of(stream[0].config.begin(), stream[0].config.end(), has_copies)));
            CHECK(rig.commands() == "config, report screens");
        }
    }

    TEST_CASE("any stream decompiles, whatever its objects hold") {
        for (int seed = 0; seed < 200; ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            intelligent::Stream stream{{intelligent::Verb::delete_bitmaps, {}, {}}};
            for (int left = random.between(0, 9); left > 0; --left)
                stream.push_back({intelligent::Verb::bitmap, random.bitmap({random.between(1, 2), 1}), {}});
            intelligent::Config config(static_cast<std::size_t>(random.between(1, 4)));
            for (intelligent::Screen& screen : config)
                for (int left = random.between(0, 30); left > 0; --left)
                    screen.push_back(any_object(random));
            stream.push_back({intelligent::Verb::config, {}, config});
            const std::string text = layout::decompile(layout::Stored::after(parse(intelligent::encode(stream))),
                                                       seed % 2 == 0 ? nullptr : &intelligent::published_firmware);
            CHECK(intelligent::encode(to_stream(compile(text).content, {}, true)) == intelligent::encode(stream));
        }
    }

    TEST_CASE("a stream file may have any line ends, blank lines, and no CR after data") {
        const std::string clean =
            "bitmap\r1\r1\rABCD\rconfig\r1\rscreen\r2\rslider\r0\r0\r0\r1\r1\r2\r0007\rbutton\r1\r0\r0\r1\r1\r0\r\r";
        CHECK(intelligent::encode(parse("\xEF\xBB\xBF"
                                        "bitmap\r\n1\r\n1\r\nabcd\r\n\r\nconfig\n1\nscreen "
                                        "\n2\nslider\n0\n0\n0\n1\n1\n2\n0007button\n1\n0\n0\n1\n1\n0")) == clean);
    }

    TEST_CASE("a stream that would hang a display is refused with its place") {
        CHECK(stream_error("bitmap\r3\r2\rFFFFFFFFFFFF800FF800\r") ==
              "4:1: a 3x2 bitmap needs 24 hex digits, but there are 20");
        CHECK(stream_error("bitmap\r1\r1\rFFFFF\r") == "4:1: a 1x1 bitmap needs 4 hex digits, but there are 5");
        CHECK(stream_error("bitmap\r1\r1\rFFxF\r") == "4:3: this is not a hex digit");
        CHECK(stream_error("config\r2\rscreen\r0\r") == "4:1: the stream ends after this; still to come: line");
        CHECK(stream_error("config\r1\rscreen\r1\rcircle\r") == "5:1: unknown object type \"circle\"");
        CHECK(stream_error("config\r0\r") == "2:1: the number of screens cannot be \"0\"");
        CHECK(stream_error("") == "1:1: there is no command in the file");
    }
}

} // namespace
} // namespace idisp::test
