#include "idisp/simulator/jack.hpp"

#include "idisp/base/format.hpp"
#include "idisp/os/tcp.hpp"

namespace idisp::simulator {
namespace {

/// Below zero, so that none is the id of a process.
int next_connection_number() {
    static int connections = 0;
    return --connections;
}

class TcpJack final : public Jack {
public:
    explicit TcpJack(std::uint16_t port) : listener_(os::listen_on_loopback(port)) {}

    [[nodiscard]] std::string name() const override { return format_text("socket://127.0.0.1:{}", listener_.port); }

    void set_plugged(bool plugged) override {
        plugged_ = plugged;
        if (!plugged)
            connection_ = {};
    }

    Bytes read(std::size_t most) override {
        const auto bytes = connection_ ? os::read_some(handle(), most) : std::nullopt;
        if (!bytes)
            connection_ = {};
        return bytes.value_or(Bytes());
    }

    /// Output that nobody is there to hear is lost, as on a real port.
    std::size_t write(ByteView bytes) override { return os::write_some(handle(), bytes).value_or(bytes.size()); }

    [[nodiscard]] os::Handle handle() const override { return connection_.handle(); }
    [[nodiscard]] os::Handle listener() const override { return listener_.socket.handle(); }

    void accept() override {
        os::Descriptor caller = os::accept_tcp(listener_);
        if (!plugged_ || connection_) {
            const std::string_view reason = plugged_ ? "The port is in use\r\n" : "The display is unplugged\r\n";
            os::write_some(caller.handle(), as_bytes(reason));
            return;
        }
        connection_ = std::move(caller);
        readers_ = {next_connection_number()};
    }

    /// An idisp command tells the server whether it listens, so it is not counted among the readers.
    void attach() override { readers_.clear(); }
    [[nodiscard]] std::vector<int> readers() const override { return connection_ ? readers_ : std::vector<int>(); }

private:
    os::TcpListener listener_;
    os::Descriptor connection_;
    bool plugged_ = true;
    std::vector<int> readers_;
};

} // namespace

std::unique_ptr<Jack> make_tcp_jack(std::uint16_t port) {
    return std::make_unique<TcpJack>(port);
}

} // namespace idisp::simulator
