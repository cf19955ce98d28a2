#include "cli/connect.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/folder.hpp"
#include "idisp/image/formats.hpp"
#include "idisp/protocols/cells/cells.hpp"
#include "idisp/protocols/cells/raw_frames.hpp"

namespace idisp::cli {
namespace {

cells::Settings settings_of(const Arguments& args) {
    cells::Settings settings;
    settings.grid =
        args.parsed("grid", [](std::string_view text) { return parse_size(text, cells::largest_grid, "--grid"); })
            .value_or(settings.grid);
    settings.origin = args.parsed("origin", [](std::string_view text) {
        const Words parts = split(text, ',');
        if (parts.size() != 2)
            throw bad_input(format_text("--origin cannot be {}", quote(text)), "write X,Y in pixels, such as 300,16");
        return Point{parse_int(parts[0], 0, 65535, "the origin's x"), parse_int(parts[1], 0, 65535, "the origin's y")};
    });
    settings.text_color = args.parsed("text-color", [](std::string_view text) { return to_rgb565(parse_color(text)); });
    for (const std::string& text : args.values("text"))
        settings.overlays.push_back(cells::Overlay::parse(text, settings.grid));
    settings.threshold = args.integer("threshold", 0, 255).value_or(0);
    return settings;
}

struct Still {
    Image cells;
    Duration delay;
};

/// Sends frames to the port in their time, or writes them to a file at once.
class Player {
public:
    Player(Context& context, const cells::Settings& settings, Dither dither)
        : context_(context), encoder_(settings, dither),
          whole_frame_(static_cast<std::size_t>(settings.grid.area()) * cells::record_size) {
        if (const auto fps = context.args.decimal("fps", 0.001, 1000))
            period_ = from_seconds(1 / *fps);
        if (context.args.flag("output")) {
            const os::Path path = context.output_path();
            Context::refuse_terminal(path);
            file_.emplace(path);
            return;
        }
        const Duration timeout = timeout_of(context.args, 10s);
        const Duration settle = from_seconds(context.args.decimal("settle", 0, 600).value_or(0));
        line_ = open_line(context, choose_port(context, PortRole::pc), Stay::lasting);
        // What a board prints while it starts is dropped: an FF in it would look like a request to pause.
        for (const Time ready = clock_.now() + settle; clock_.now() < ready && !os::stop_requested();)
            line_.port->read(ready);
        sender_.emplace(*line_.port, clock_, line_.instant ? 0s : byte_time(baud_of(context.args)), timeout,
                        os::stop_requested);
    }

    [[nodiscard]] bool live() const { return sender_.has_value(); }

    /// Waits until the next frame is due, so that a live source can then give its newest.
    void wait() {
        if (sender_)
            sender_->idle_until(due_);
    }

    void show(const Still& frame) {
        const Time start = clock_.now();
        first_frame_ = frames_++ == 0 ? start : first_frame_;
        const Duration period = period_.value_or(frame.delay);
        due_ = start - due_ < period ? due_ + period : start + period; // a late frame does not cause a rush
        const Bytes records = encoder_.encode(frame.cells);
        if (file_)
            file_->write(records);
        bytes_ += sender_ ? sender_->send(records) : records.size();
    }

    void finish(std::size_t dropped) {
        if (sender_)
            sender_->finish();
        if (file_)
            file_->commit();
        const double fps = static_cast<double>(frames_) / std::max(1e-6, to_seconds(clock_.now() - first_frame_));
        const std::size_t saved = frames_ * whole_frame_ - std::min(bytes_, frames_ * whole_frame_);
        context_.note(
            format_text("{} at {:.1f} frames a second{}; {} sent, {} saved ({:.0f}%)", counted(frames_, "frame"), fps,
                        dropped > 0 ? format_text(", {} dropped", dropped) : "", counted(bytes_, "byte"), saved,
                        100.0 * static_cast<double>(saved) /
                            static_cast<double>(std::max<std::size_t>(1, frames_ * whole_frame_))));
        context_.succeed(
            {{"frames", frames_}, {"dropped", dropped}, {"fps", fps}, {"bytes", bytes_}, {"bytes_saved", saved}});
    }

private:
    Context& context_;
    os::InterruptGuard guard_;
    SystemClock clock_;
    cells::Encoder encoder_;
    std::size_t whole_frame_;
    std::optional<Duration> period_;
    std::optional<os::OutputFile> file_;
    Line line_;
    std::optional<cells::Sender> sender_;
    Time due_;
    Time first_frame_;
    std::size_t frames_ = 0;
    std::size_t bytes_ = 0;
};

void play_files(Context& context, const cells::Settings& settings, const ImageOptions& options) {
    constexpr std::int64_t most_cells = 250'000'000;
    std::vector<Still> stills;
    Decoding decoding = context.decoding(options);
    decoding.options.resize = settings.grid;
    for (const os::Path& path :
         with_folders_opened(context.args.operands)) { // all are read before the first byte is sent
        load_frames(path, decoding, [&](Image frame, Duration delay) {
            if (std::ssize(stills) * settings.grid.area() > most_cells)
                throw bad_input("there are too many frames to hold in memory", "pipe them in with --raw");
            stills.push_back({cells::to_grid(std::move(frame), settings.grid, options), delay});
            return true;
        });
    }
    Player player(context, settings, options.dither);
    for (std::size_t i = 0; (i < stills.size() || context.args.flag("loop")) && !os::stop_requested(); ++i) {
        player.wait();
        Still& still = stills[i % stills.size()];
        still.delay = context.args.flag("loop") && still.delay == 0s ? 100ms : still.delay;
        player.show(still);
    }
    if (!player.live())
        os::throw_if_stopped();
    player.finish(0);
}

void play_raw(Context& context, const cells::Settings& settings, const ImageOptions& options, Size size) {
    const Words& operands = context.args.operands;
    if (operands.size() > 1 || context.args.flag("loop"))
        throw bad_input("--raw reads one input, once", "pipe the frames in, or name one file");
    const os::Descriptor input = os::open_input(operands.empty() ? "-" : operands[0]);
    Player player(context, settings, options.dither);
    cells::RawFrames frames(input.handle(), size,
                            player.live() && !os::is_regular_file(input.handle()) && !context.args.flag("no-drop"));
    while (player.wait(), true) {
        auto frame = frames.next();
        if (!frame)
            break;
        player.show({cells::to_grid(std::move(*frame), settings.grid, options), 0s});
    }
    if (frames.leftover() > 0 && !os::stop_requested())
        throw bad_input(
            format_text("the input ended {} into a frame of {}", counted(frames.leftover(), "byte"), size.area() * 3),
            "check that --raw gives the frames' size, and that they are rgb24");
    player.finish(frames.dropped());
}

Status stream_pictures(Context& context) {
    const Arguments& args = context.args;
    if (args.flag("protocol"))
        require_protocol(args, std::not_fn(&protocols::ProtocolInfo::has_panel));
    if (args.flag("loop") && args.flag("output"))
        throw bad_input("--loop would never finish the file", "leave out --loop or -o");
    const cells::Settings settings = settings_of(args);
    ImageOptions options = image_options_of(args);
    options.fit = args.flag("fit") ? options.fit : Fit::stretch;
    if (const auto raw = args.parsed("raw", [](std::string_view text) {
            return parse_size(text, {65535, 65535}, "--raw");
        }))
        play_raw(context, settings, options, checked_size(raw->width, raw->height));
    else if (args.operands.empty())
        throw bad_input("there is nothing to stream", "name images or an animation, or pipe frames in with --raw WxH");
    else
        play_files(context, settings, options);
    return Status::done;
}

} // namespace

Group stream_group() {
    Options pictures = image_options();
    std::erase_if(pictures,
                  [](const Option& option) { return option.name == "resize" || option.name == "alpha-threshold"; });
    for (Option& option : pictures)
        if (option.name == "fit")
            option.help = "How a frame fills the grid. Default: stretch.";
    return Group::of(
        {"stream",
         "[FRAME...]",
         "Show images or video on a cell-stream display.",
         "Frames are image files, an animated GIF, PNG or WebP, or raw RGB on standard input. The first is sent "
         "whole, and "
         "after it only the cells that change.",
         Options{{"grid", "WxH", "The cells across and down. Default: 24x24."},
                 {"origin", "X,Y", "Where the grid starts on the display, in pixels."},
                 {"fps", "N", "Frames a second. Default: an animation's own, or as fast as they can be sent."},
                 {"raw", "WxH", "Read rgb24 frames of this size from standard input."},
                 {"no-drop", "", "Show every frame from a pipe, even if that falls behind."},
                 {"loop", "", "Repeat the files until Ctrl-C."},
                 {"settle", "SECONDS", "Wait this long after opening the port, for a board that resets then."},
                 {"threshold", "N", "Ignore changes of up to N in each 8-bit channel. Default: 0."},
                 {"text", "X,Y,TEXT", "Show characters from this cell on.", 0, {}, true},
                 {"text-color", "COLOR", "The colour of the characters."},
                 output_option("FILE", "Write the records here in place of a port.")} +
             pictures + globals({"port", "baud", "timeout"}),
         {"idisp stream logo.png photo.png --grid 32x24 --text 0,0,LIVE -o frames.bin",
          "ffmpeg -re -i clip.mp4 -s 96x96 -f rawvideo -pix_fmt rgb24 - | idisp stream --raw 96x96"},
         stream_pictures});
}

} // namespace idisp::cli
