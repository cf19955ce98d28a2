#include "idisp/protocols/nextion/upload.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/common/finder.hpp"
#include "idisp/protocols/nextion/dialect.hpp"
#include "idisp/protocols/nextion/frames.hpp"

namespace idisp::nextion {
namespace {

constexpr std::size_t block_size = 4096;
constexpr std::uint8_t send_on = 0x05;
constexpr std::uint8_t skip_to = 0x08;
constexpr std::array<Baud, 4> upload_rates{Baud{921600}, Baud{512000}, Baud{230400}, Baud{115200}};

constexpr Duration time_to_begin = 1s; // twice what the vendor says
constexpr Duration time_for_a_block = 10s;
/// It compares the file with what it has, or updates its firmware.
constexpr Duration time_for_long_work = 60s;

constexpr std::string_view recovery = "switch the display off and on, and run this command again";

class Upload {
public:
    Upload(ByteView file, Port& port, const Clock& clock, const protocols::UploadOptions& options)
        : file_(file), port_(port), clock_(clock), options_(options), baud_(options.baud),
          finder_(port, clock, options.lag, options.throw_if_stopped) {}

    protocols::UploadResult run() {
        const bool is_found = find_display();
        const bool rate_is_fixed = !port_.set_baud(baud_);
        if (is_found && rate_is_fixed)
            baud_ = ask_for_rate();
        result_.baud = baud_;
        if (options_.is_dry_run)
            return result_;
        send_commands({"sleep=0", "sleep=0"}); // the first command after a greeting may fail
        const Baud first_baud = baud_;
        begin(is_found && !rate_is_fixed ? choose_rate() : baud_);
        result_.baud = baud_;
        try {
            send_file();
        } catch (const Error& error) {
            throw Error(error.status(), format_text("{}; the display has no project now", error.what()),
                        std::string(recovery));
        }
        await_restart(first_baud);
        return result_;
    }

private:
    bool find_display() {
        options_.progress("looking for the display", 0, {});
        const auto found = finder_.find({dialect_}, baud_);
        if (!found && options_.is_forced)
            return false;
        if (!found)
            throw Error(
                Status::timeout, format_text("no Nextion answers on {}", port_.name()),
                format_text("check the power and that RX and TX are crossed; if an upload was cut off, {}", recovery));
        baud_ = found->baud;
        identity_ = found->reply;
        const Identity identity = decode_identity(identity_);
        result_.model = identity.model;
        if (options_.is_forced)
            return true;
        check_model(file_, result_.model);
        if (const auto room = identity.flash_size; room && std::cmp_less(*room, file_.size()))
            throw bad_input(format_text("the file has {} bytes, and the display holds {}", file_.size(), *room),
                            "leave out some pictures or fonts");
        return true;
    }

    /// Where a server or another command has set the rate, ours may be wrong. The display would change to that, and be
    /// out of reach without a project.
    Baud ask_for_rate() {
        try {
            const auto session = dialect_->start_session({.port = port_.name()});
            const Bytes reply = perform_on(port_, clock_, *session, command("get baud"));
            const std::int64_t rate = decode_value(reply, Charset("ASCII")).value.value_or(0);
            if (rate >= lowest_baud && rate <= highest_baud)
                return static_cast<Baud>(rate);
        } catch (const Error& error) {
            if (error.status() == Status::port)
                throw;
        }
        if (!options_.highest_baud)
            throw bad_input(format_text("the rate of {} is fixed, and the display does not tell it", port_.name()),
                            "give that rate as --upload-baud");
        return *options_.highest_baud;
    }

    /// An upload cannot be given up, so each rate is tried out first, with a command that lasts only until a restart.
    Baud choose_rate() {
        bool has_ever_moved = false;
        const Baud highest = options_.highest_baud.value_or(upload_rates.front());
        std::vector<Baud> rates{highest};
        std::copy_if(upload_rates.begin(), upload_rates.end(), std::back_inserter(rates),
                     [&](Baud rate) { return rate < highest; });
        for (const Baud rate : rates) {
            if (rate == baud_ || (rate < baud_ && baud_ <= highest))
                return baud_;
            if (!port_can_do(rate))
                continue;
            const Baud before = baud_;
            change_rate(rate);
            if (answers_well())
                return rate;
            has_ever_moved = return_to(before) || has_ever_moved;
        }
        // One that has no project may not know that command. Every model can be uploaded to at this rate.
        const bool may_guess = !has_ever_moved && highest >= Baud::standard && port_can_do(Baud::standard);
        return may_guess ? Baud::standard : baud_;
    }

    bool port_can_do(Baud rate) {
        const bool can = port_.set_baud(rate);
        port_.set_baud(baud_);
        return can;
    }

    void change_rate(Baud rate) {
        const std::string change = format_text("baud={}", number_of(rate));
        send_commands({"", change, change});
        set_port_to(rate);
    }

    bool answers_well() {
        constexpr int greetings = 3;
        for (int count = 0; count < greetings; ++count)
            if (finder_.greet(*dialect_, baud_) != identity_)
                return false;
        return true;
    }

    /// After a rate that has not worked. True if the display had gone to it.
    bool return_to(Baud before) {
        const Baud failed = baud_;
        for (int tries = 0; tries < 4; ++tries) {
            set_port_to(before);
            if (finder_.greet(*dialect_, before))
                return tries > 0;
            set_port_to(failed);
            change_rate(before);
        }
        throw Error(Status::timeout,
                    format_text("the display does not answer at {} baud, and still has its project", number_of(failed)),
                    format_text("{}, with --upload-baud {}", recovery, std::min(number_of(before), 115200)));
    }

    /// Tries protocol 1.2, and then 1.1.
    void begin(Baud rate) {
        const Baud before = baud_;
        for (const bool may_skip : {true, false}) {
            send_commands({"", "sleep=0"});
            port_.discard_input();
            send_commands({format_text("whmi-wri{} {},{},{}", may_skip ? "s" : "", file_.size(), number_of(rate),
                                       may_skip ? 1 : 0)});
            set_port_to(rate);
            if (await_one_of({send_on}, time_to_begin))
                return;
            set_port_to(before);
        }
        throw Error(Status::timeout, "the display does not begin the upload",
                    format_text("{}, perhaps with a lower --upload-baud", recovery));
    }

    void send_file() {
        const Time start = clock_.now();
        for (std::size_t at = 0; at < file_.size();) {
            const ByteView block = file_.subspan(at, std::min(block_size, file_.size() - at));
            const bool is_first = result_.bytes == 0;
            port_.write(block);
            at += block.size();
            result_.bytes += block.size();
            const Duration patience =
                times(byte_time(baud_), block.size()) + (is_first ? time_for_long_work : time_for_a_block);
            const auto answer = await_one_of(is_first ? Bytes{send_on, skip_to} : Bytes{send_on}, patience);
            if (!answer)
                throw Error(Status::timeout, format_text("no reply after {} of {} bytes", at, file_.size()));
            if (answer == skip_to)
                at = read_offset().value_or(at);
            const Duration time_per_byte = (clock_.now() - start) / static_cast<std::int64_t>(result_.bytes);
            options_.progress(format_text("uploading at {} baud", number_of(baud_)),
                              static_cast<double>(at) / static_cast<double>(file_.size()),
                              times(time_per_byte, file_.size() - at));
        }
    }

    /// No value if the display wants the next block.
    std::optional<std::size_t> read_offset() {
        Bytes bytes;
        while (bytes.size() < 4) {
            const std::optional<std::uint8_t> byte = next_byte(clock_.now() + time_for_long_work);
            if (!byte)
                throw Error(Status::timeout, "the display does not say where to go on");
            bytes.push_back(*byte);
        }
        const std::size_t offset = read_u32(bytes, 0, ByteOrder::little);
        if (offset > file_.size())
            throw Error(Status::refused, format_text("the display asks for byte {}, which the file lacks", offset));
        return offset != 0 ? std::optional(offset) : std::nullopt;
    }

    /// The new project has its own rate, which is most likely the old one's.
    void await_restart(Baud likely) {
        constexpr int greetings_before_a_search = 8;
        options_.progress("the display restarts; keep its power on", 1, {});
        set_port_to(likely);
        for (const Time deadline = clock_.now() + time_for_long_work; clock_.now() < deadline;) {
            for (int count = 0; count < greetings_before_a_search && !result_.project_baud; ++count)
                if (finder_.greet(*dialect_, likely))
                    result_.project_baud = likely;
            if (const auto found = result_.project_baud ? std::nullopt : finder_.find({dialect_}, likely))
                result_.project_baud = found->baud;
            if (result_.project_baud)
                return;
        }
    }

    /// Returns when they have left, so that the rate can be changed.
    void send_commands(const Words& commands) {
        constexpr Duration adapter_delay = 20ms;
        Bytes bytes;
        for (const std::string& text : commands)
            append(bytes, command(text));
        port_.write(bytes);
        const Time sent_at = clock_.now() + times(byte_time(baud_), bytes.size()) + adapter_delay + options_.lag;
        unread_.clear();
        while (clock_.now() < sent_at)
            append(unread_, port_.read(sent_at));
    }

    void set_port_to(Baud rate) {
        port_.set_baud(rate);
        baud_ = rate;
    }

    std::optional<std::uint8_t> next_byte(Time deadline) {
        while (unread_.empty() && clock_.now() < deadline) {
            options_.throw_if_stopped();
            unread_ = port_.read(std::min(deadline, clock_.now() + 100ms));
        }
        if (unread_.empty())
            return std::nullopt;
        const std::uint8_t byte = unread_.front();
        unread_.erase(unread_.begin());
        return byte;
    }

    /// Other bytes are passed over.
    std::optional<std::uint8_t> await_one_of(const Bytes& wanted, Duration patience) {
        const Time deadline = clock_.now() + patience + options_.lag;
        for (;;) {
            const std::optional<std::uint8_t> byte = next_byte(deadline);
            if (!byte || std::find(wanted.begin(), wanted.end(), *byte) != wanted.end())
                return byte;
        }
    }

    ByteView file_;
    Port& port_;
    const Clock& clock_;
    const protocols::UploadOptions& options_;
    Baud baud_; ///< That of the port.
    protocols::Finder finder_;
    std::shared_ptr<const protocols::Dialect> dialect_ = dialect({});
    Bytes identity_;
    Bytes unread_;
    protocols::UploadResult result_;
};

} // namespace

protocols::UploadResult upload(ByteView file, Port& port, const Clock& clock, const protocols::UploadOptions& options) {
    return Upload(file, port, clock, options).run();
}

} // namespace idisp::nextion
