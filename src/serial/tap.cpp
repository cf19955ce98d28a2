#include "idisp/serial/open.hpp"

namespace idisp {
namespace {

class TappedPort final : public PortWrapper {
public:
    TappedPort(std::unique_ptr<Port> port, WireTap tap) : PortWrapper(std::move(port)), tap_(std::move(tap)) {}

    void write(ByteView bytes) override {
        PortWrapper::write(bytes);
        tap_(Direction::sent, bytes);
    }

    std::size_t write_some(ByteView bytes) override {
        const std::size_t count = PortWrapper::write_some(bytes);
        tap_(Direction::sent, bytes.first(count));
        return count;
    }

    Bytes read(Time deadline) override {
        Bytes bytes = PortWrapper::read(deadline);
        if (!bytes.empty())
            tap_(Direction::received, bytes);
        return bytes;
    }

private:
    WireTap tap_;
};

} // namespace

std::unique_ptr<Port> tap_port(std::unique_ptr<Port> port, WireTap tap) {
    return std::make_unique<TappedPort>(std::move(port), std::move(tap));
}

} // namespace idisp
