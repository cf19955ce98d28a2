#include "fuzz/targets.hpp"

#include "idisp/base/crc.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/formats.hpp"
#include "idisp/layout/preview.hpp"
#include "idisp/panel/saved_state.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/picos/eeprom.hpp"
#include "idisp/protocols/cells/double.hpp"
#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "idisp/protocols/intelligent/index.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "idisp/protocols/intelligent/replies.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "idisp/protocols/nextion/dialect.hpp"
#include "idisp/protocols/nextion/upload.hpp"
#include "idisp/protocols/topway/dialect.hpp"
#include "idisp/protocols/topway/sim/double.hpp"
#include "idisp/protocols/winstar/dialect.hpp"
#include "idisp/protocols/winstar/double.hpp"
#include "idisp/run/sharing/names.hpp"

#include <zlib.h>

namespace idisp::fuzz {
namespace {

void promise(bool kept, const char* what) {
    if (!kept)
        throw std::logic_error(what);
}

void bmp(ByteView input) {
    // Runs can honestly describe 100 megapixels in a few bytes, which would only slow the search.
    const bool huge = input.size() >= 26 && read_u32(input, 14, ByteOrder::little) != 12 &&
                      std::abs(read_signed(input, 18, 4, ByteOrder::little) *
                               read_signed(input, 22, 4, ByteOrder::little)) > 1'000'000;
    if (!huge)
        promise(decode_bmp(input).size().area() > 0, "a BMP has pixels");
}

/// As with BMP, pictures that are honestly large would only slow the search.
void play_if_small(const Animation& animation) {
    constexpr std::int64_t largest = 250'000;
    const auto large = [](const Animation::Frame& frame) { return frame.area.size().area() > largest; };
    if (animation.canvas.area() > largest || std::any_of(animation.frames.begin(), animation.frames.end(), large))
        return;
    int frames = 0;
    animation.play({}, [&](const Image& frame, Duration) {
        promise(frame.size().area() == animation.canvas.area(), "every frame fills the canvas");
        return ++frames < 20;
    });
}

void gif(ByteView input) {
    play_if_small(read_gif(input));
}

void png(ByteView input) {
    Bytes file = to_bytes(input);
    for (std::size_t at = 8; at + 12 <= file.size();) { // the search would never guess a CRC
        const std::size_t length = read_u32(file, at, ByteOrder::big);
        if (length > file.size() - at - 12)
            break;
        Bytes crc;
        append_number(crc, crc32_z(0, &file[at + 4], length + 4), 4, ByteOrder::big);
        std::copy(crc.begin(), crc.end(), &file[at + 8 + length]);
        at += length + 12;
    }
    const Animation animation = read_apng(file, {});
    play_if_small(animation);
    if (animation.canvas.area() <= 250'000)
        promise(decode_png(file, {}).size().area() == animation.canvas.area(), "a PNG has the size in its header");
}

void exif(ByteView input) {
    promise(turn_upright(Image({3, 2}), exif_orientation(input)).size().area() == 6, "turning keeps the pixels");
}

void layout_file(ByteView input) {
    Source source("layout", input);
    const layout::Scene scene = layout::Scene::of(layout::compile(source, "/nonexistent"));
    render_screen(scene, 0, Font::built_in());
}

void stream(ByteView input) {
    Source source("stream", input);
    const layout::Stored stored = layout::Stored::after(intelligent::parse_stream(source));
    Source again("layout", as_bytes(layout::decompile(stored, nullptr)));
    try {
        promise(layout::Stored::after(to_stream(layout::compile(again, "").content, {}, true)).config == stored.config,
                "a stream survives decompiling");
    } catch (const Error& error) {
        throw std::logic_error(error.what());
    }
}

void same_when_split(const std::function<std::unique_ptr<panel::Session>()>& start_session, ByteView input) {
    const auto events = [&](std::size_t piece) {
        const auto session = start_session();
        for (std::size_t at = 0; at < input.size(); at += piece)
            session->receive(input.subspan(at, std::min(piece, input.size() - at)), {});
        session->flush();
        Words lines;
        for (const panel::News& news : session->take_news())
            if (const auto* event = std::get_if<panel::Event>(&news))
                lines.push_back(to_line(*event));
        return lines;
    };
    promise(events(input.size()) == events(3), "events do not depend on how bytes are split");
}

void replies(ByteView input) {
    same_when_split([] { return intelligent::start_session({}, {}); }, input);
    Words lines;
    for (const std::string& line : split(as_text(input), '\n'))
        lines.push_back(intelligent::classify(line).line);
    layout::decompile({{}, intelligent::parse_screen_report(lines).config}, nullptr);
    intelligent::read_indexes(intelligent::parse_bitmap_report(lines), {});
}

void winstar(ByteView input) {
    Bytes wire = to_bytes(input);
    if (wire.size() >= 2 && wire[1] >= 4 && wire[1] <= wire.size()) { // the search would never guess a CRC
        const std::uint16_t crc = modbus_crc(ByteView(wire).first(wire[1] - 2U));
        wire[wire[1] - 2U] = low_byte(crc);
        wire[wire[1] - 1U] = low_byte(crc >> 8);
    }
    same_when_split([] { return winstar::dialect({})->start_session({}); }, wire);
    const auto device = sim::make_winstar({}, ByteOrder::little);
    device->receive(sim::Channel::pc, wire, {});
    to_text(device->state());
}

void topway(ByteView input) {
    same_when_split([] { return topway::dialect({})->start_session({}); }, input);
    const auto device = sim::make_topway({}, Charset("CP437"), true);
    device->receive(sim::Channel::pc, input, {});
    to_text(device->state());
}

/// The input answers a session that has names and is always at work, and is then given to the simulated display.
void answer_session(const std::string& file_of_names, const Words& names, ByteView input) {
    Source source("names", as_bytes(file_of_names));
    const protocols::ProtocolInfo& protocol = protocols::find_protocol(parse_json(source)["protocol"].string());
    const auto dialect = protocol.dialect({});
    same_when_split([&] { return dialect->start_session({}); }, input);

    const auto targets = idisp::run::targets_for(protocol, {}, {.text = file_of_names});
    const auto session = dialect->start_session({});
    session->learn(targets->project());
    Time now{1s};
    bool awaits_outcome = false;
    for (std::size_t at = 0, turn = 0; at < input.size(); at += 5) {
        if (!awaits_outcome && !session->is_busy()) {
            const std::vector<panel::Text> texts =
                targets->prepare({names[++turn % names.size()], "1"}, panel::ignore_warning);
            turn % 7 == 0 ? session->probe(true, now) : session->send({texts, texts.front().bytes}, now);
            awaits_outcome = true;
        }
        session->receive(input.subspan(at, std::min<std::size_t>(5, input.size() - at)), now);
        session->advance(now += 20ms);
        for (const panel::News& news : session->take_news())
            if (std::holds_alternative<panel::Outcome>(news))
                promise(std::exchange(awaits_outcome, false), "each message has one outcome");
    }
    const auto device = dialect->simulate({}, {});
    device->receive(sim::Channel::pc, input, {});
    to_text(device->state());
}

void nextion(ByteView input) {
    answer_session(R"({"protocol": "nextion", "pages": ["a"], "targets": {"n": {"value": "a.n", "id": 1},
        "t": {"text": "a.t"}, "g": {"graph": "0:2:0"}}})",
                   {"n", "t", "g", "page"}, input);
}

void dwin(ByteView input) {
    answer_session(R"({"protocol": "dwin", "targets": {"n": {"value": "0x5000"}, "t": {"text": "0x5010", "chars": 3},
        "g": {"graph": "0"}, "k": {"key": "0x5100=1"}}})",
                   {"n", "t", "g", "page", "brightness"}, input);
}

void tft(ByteView input) {
    nextion::check_project_file(input);
    nextion::check_model(input, "NX3224T024_011R");
}

/// A file of names, then a state file and lines for it, with a NUL between them.
void names(ByteView input) {
    const Words parts = split(as_text(input), '\0');
    panel::Panel panel(idisp::run::targets_for(protocols::find_protocol("topway"), {}, {.text = parts.front()}));
    if (parts.size() > 2) {
        Source state("state", as_bytes(parts[1]));
        panel.inherit(panel::read_saved_state(state, {}), {});
    }
    const auto accept = [&](const panel::Line& line) {
        panel.set(line, {}, {.on_refusal = panel::OnRefusal::clears_and_warns});
    };
    panel::TextLines lines(std::nullopt, accept, [](const Error&) {});
    lines.feed(as_bytes(parts.back()), {});
    panel.expire(Time(1h));
    Source saved("saved", as_bytes(to_saved_text(panel.state(), panel::Saving::at_the_end, {})));
    try {
        panel::read_saved_state(saved, {});
    } catch (const Error&) {
        promise(false, "a saved state can be read");
    }
}

void lcd(ByteView input) {
    const picos::LcdImage image = picos::decode_lcd(input);
    promise(picos::LcdImage::from(image.to_image(), {}, image.label).to_image() == image.to_image(),
            "an .lcd image survives decoding");
}

void eeprom(ByteView input) {
    picos::Eeprom dump(to_bytes(input), {});
    for (const picos::StoredImage& stored : dump.images()) {
        if (stored.damage.empty())
            promise(stored.image.to_image().size() == stored.image.size && stored.image.label.text().size() <= 78,
                    "a whole image decodes");
        dump.purge(stored);
    }
    promise(dump.images().empty(), "purging leaves no image");
}

void exercise(sim::DisplayDouble& device, ByteView input) {
    device.receive(sim::Channel::pc, input, {});
    device.receive(sim::Channel::ext, input, {});
    device.frame();
    device.touch({20, 20}, {});
    device.frame();
}

void flash(ByteView input) {
    Bytes file = to_bytes(input.first(input.size() - std::min<std::size_t>(4, input.size())));
    append_number(file, crc32_z(0, file.data(), file.size()), 4, ByteOrder::little);
    sim::DisplaySettings settings;
    settings.flash = sim::Flash::load(file);
    sim::DisplayDouble device(settings);
    exercise(device, as_bytes("report screens\rbitmap\r1\r1\r0000\rreport bitmaps\r"));
}

void simulator(ByteView input) {
    sim::DisplaySettings settings;
    settings.firmware = &intelligent::firmwares.at(input.size() % 2);
    sim::DisplayDouble device(settings);
    exercise(device, input);
}

} // namespace

const std::map<std::string, Target>& targets() {
    static const std::map<std::string, Target> all{{"bmp", bmp},
                                                   {"gif", gif},
                                                   {"png", png},
                                                   {"exif", exif},
                                                   {"layout", layout_file},
                                                   {"stream", stream},
                                                   {"replies", replies},
                                                   {"winstar", winstar},
                                                   {"topway", topway},
                                                   {"nextion", nextion},
                                                   {"dwin", dwin},
                                                   {"tft", tft},
                                                   {"names", names},
                                                   {"lcd", lcd},
                                                   {"eeprom", eeprom},
                                                   {"flash", flash},
                                                   {"simulator", simulator}};
    return all;
}

void run(Target target, ByteView input) {
    try {
        target(input);
    } catch (const Error&) { // refusing bad input is the parser's job
    }
}

} // namespace idisp::fuzz
