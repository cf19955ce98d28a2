#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/os/tcp.hpp"
#include "idisp/serial/address.hpp"
#include "idisp/serial/open.hpp"
#include "idisp/serial/telnet.hpp"

#include <algorithm>
#include <cmath>

namespace idisp {
namespace {

/// For connecting, and for each answer of the server itself.
constexpr Duration server_patience = 5s;
/// A server takes a moment to let go of its port after the last program has left.
constexpr Duration time_to_let_go = 1s;
/// A server that will not serve us accepts the connection, may say why in one line, and closes it.
constexpr Duration time_to_turn_away = 50ms;
constexpr std::size_t longest_reason = 100;

struct ConnectionEnded : Error {
    using Error::Error;
};

os::Descriptor connect_to_server(const std::string& name, const NetworkAddress& address) {
    os::TcpAttempt attempt = os::connect_tcp(address.host, address.port, server_patience);
    if (attempt.socket)
        return std::move(attempt.socket);
    const std::string cause = format_text("cannot reach {}: {}", name, attempt.cause);
    if (attempt.failure == os::TcpFailure::unknown_host)
        throw Error(Status::port, cause, format_text("check the name {}, or give its IP address", address.host));
    if (attempt.failure == os::TcpFailure::refused)
        throw Error(Status::port, cause,
                    format_text("start the serial server on {}, and check that it listens on port {}", address.host,
                                address.port));
    throw Error(Status::port, cause, format_text("check the network, and that {} is switched on", address.host));
}

class NetworkPort final : public Port {
public:
    NetworkPort(std::string name, const NetworkAddress& address, Baud baud) : name_(std::move(name)) {
        const Time start = os::now();
        socket_ = connect_to_server(name_, address);
        const Duration round_trip = os::now() - start;
        if (address.scheme == NetworkScheme::rfc2217)
            negotiate(baud);
        else
            await_refusal(time_to_turn_away + std::min(2 * round_trip, time_to_let_go));
    }

    /// Closing with unread input resets the connection, and the server would lose what it has still to pass on.
    ~NetworkPort() override {
        os::end_sending(socket_.handle());
        const Time deadline = os::now() + time_to_let_go;
        while (os::now() < deadline && os::read_some(socket_.handle()))
            os::wait_for(socket_.handle(), os::Interest::readable, deadline);
    }

    void write(ByteView bytes) override { send(telnet_ ? telnet::escape(bytes) : to_bytes(bytes)); }

    std::size_t write_some(ByteView bytes) override {
        constexpr std::size_t fits_a_writable_socket = 512; // also when Telnet doubles every byte
        if (!os::wait_for(socket_.handle(), os::Interest::writable, {}))
            return 0;
        const ByteView part = bytes.first(std::min(bytes.size(), fits_a_writable_socket));
        write(part);
        return part.size();
    }

    Bytes read(Time deadline) override {
        if (arrived_.empty())
            receive(deadline);
        return std::exchange(arrived_, {});
    }

    void discard_input() override {
        if (telnet_ && answers_purges_) {
            constexpr std::uint32_t received_data = 1;
            telnet_->request(telnet::Setting::purge, received_data);
            answers_purges_ = await([this] { return telnet_->answer_to(telnet::Setting::purge).has_value(); });
        }
        receive(os::now());
        arrived_.clear();
    }

    [[nodiscard]] std::string name() const override { return name_; }

    /// What came while the port was being opened has left the socket, and must still wake whoever waits for it.
    [[nodiscard]] os::Handle handle() const override {
        return arrived_.empty() ? socket_.handle() : always_readable_.handle();
    }

    bool set_baud(Baud baud) override {
        if (telnet_)
            telnet_->request(telnet::Setting::baud, static_cast<std::uint32_t>(baud));
        return telnet_ && is_granted(*telnet_, telnet::Setting::baud, static_cast<std::uint32_t>(baud));
    }

private:
    void send(ByteView bytes) {
        for (Time deadline = os::now() + longest_blocked_write; !bytes.empty();) {
            const auto count = os::write_some(socket_.handle(), bytes);
            if (!count)
                throw ended();
            bytes = bytes.subspan(*count);
            if (*count == 0 && !os::wait_for(socket_.handle(), os::Interest::writable, deadline) &&
                os::now() >= deadline)
                throw blocked_port(name_);
        }
    }

    /// If this fails, the next read finds out why, and perhaps what the server has to say.
    void send_telnet_output() {
        if (telnet_)
            os::write_all(socket_.handle(), telnet_->take_output());
    }

    void receive(Time deadline) {
        if (!os::wait_for(socket_.handle(), os::Interest::readable, deadline))
            return;
        const auto bytes = os::read_some(socket_.handle());
        if (!bytes)
            throw ended();
        const Bytes data = telnet_ ? telnet_->feed(*bytes) : *bytes;
        append(arrived_, data);
        send_telnet_output();
        if (first_bytes_.size() <= longest_reason)
            append(first_bytes_, data);
        if (!telnet_ && telnet::is_greeting(first_bytes_))
            throw Error(Status::port, format_text("the server at {} speaks Telnet", name_),
                        "write rfc2217:// in place of socket://");
    }

    /// False if the server takes too long.
    bool await(const std::function<bool()>& is_done) {
        const Time deadline = os::now() + server_patience;
        while (!is_done() && os::now() < deadline) {
            os::throw_if_stopped();
            send_telnet_output();
            receive(deadline);
        }
        return is_done();
    }

    void await_refusal(Duration time) {
        for (const Time deadline = os::now() + time; os::now() < deadline;)
            receive(deadline);
    }

    void negotiate(Baud baud) {
        telnet::Codec& client = telnet_.emplace();
        await([&] { return client.agrees_to(telnet::Option::com_port).has_value(); });
        // Like pyserial, we do not insist on Telnet's binary option. Servers that refuse it still pass every byte on.
        if (!client.agrees_to(telnet::Option::com_port).value_or(false))
            throw Error(Status::port, format_text("the server at {} does not speak RFC 2217", name_),
                        "turn that on in the server, or write socket:// if it passes the bytes as they are");

        constexpr std::uint32_t none = 1; // for parity and for flow control
        const std::map<telnet::Setting, std::uint32_t> settings{
            {telnet::Setting::baud, static_cast<std::uint32_t>(baud)},
            {telnet::Setting::data_bits, 8},
            {telnet::Setting::parity, none},
            {telnet::Setting::stop_bits, 1}};
        for (const auto& [setting, value] : settings)
            client.request(setting, value);
        client.request(telnet::Setting::control, none); // which some servers do not answer
        for (const auto& [setting, value] : settings)
            if (!is_granted(client, setting, value))
                throw Error(Status::port, format_text("{} cannot be set to {} baud, 8N1", name_, number_of(baud)),
                            "check --baud, and that the server lets programs change the port's settings");
    }

    /// Waits for the answer to a request. A server may tell the rate that its UART really makes, which can be a little
    /// off.
    bool is_granted(const telnet::Codec& client, telnet::Setting setting, std::uint32_t value) {
        await([&] { return client.answer_to(setting).has_value(); });
        const double error = client.answer_to(setting).value_or(0) / static_cast<double>(value) - 1;
        return std::abs(error) <= 0.03;
    }

    [[nodiscard]] ConnectionEnded ended() const {
        const std::string_view words = trim(as_text(first_bytes_));
        const bool is_reason = !words.empty() && words.size() < longest_reason && printable(words) == words;
        return {Status::port,
                format_text("lost the port {}: the connection has ended{}", name_,
                            is_reason ? ", after the words " + quote(words) : ""),
                format_text("check {}, and that no other program uses the port", way_to(name_))};
    }

    std::string name_;
    os::Descriptor socket_;
    std::optional<telnet::Codec> telnet_;
    bool answers_purges_ = true;
    Bytes arrived_;
    Bytes first_bytes_;
    os::Descriptor always_readable_ = os::make_pipe().reader; ///< As its writer has gone.
};

} // namespace

std::unique_ptr<Port> open_network_port(const std::string& name, const NetworkAddress& address, Baud baud) {
    for (const Time deadline = os::now() + time_to_let_go;; os::Waiter().wait(os::now() + 100ms)) {
        try {
            return std::make_unique<NetworkPort>(name, address, baud);
        } catch (const ConnectionEnded&) {
            if (os::now() >= deadline || os::stop_requested())
                throw;
        }
    }
}

} // namespace idisp
