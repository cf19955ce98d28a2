#include "idisp/simulator/jack.hpp"

#include "idisp/os/process.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::simulator {
namespace {

class PtyJack final : public Jack {
public:
    explicit PtyJack(os::Path link) : link_(std::move(link)) { plug(); }
    PtyJack(const PtyJack&) = delete;
    PtyJack& operator=(const PtyJack&) = delete;
    ~PtyJack() override { unplug(); }

    [[nodiscard]] std::string name() const override { return link_; }

    void set_plugged(bool plugged) override {
        if (!plugged)
            unplug();
        else if (!pty_)
            plug();
    }

    Bytes read(std::size_t most) override { return pty_ ? os::read_some(handle(), most).value_or(Bytes()) : Bytes(); }
    std::size_t write(ByteView bytes) override { return os::write_some(handle(), bytes).value_or(0); }
    [[nodiscard]] os::Handle handle() const override { return pty_ ? pty_->near.handle() : os::Handle::none; }

    void attach() override {
        if (pty_)
            pty_->discard_unread();
    }

    [[nodiscard]] std::vector<int> readers() const override {
        return pty_ ? os::processes_reading(pty_->path) : std::vector<int>();
    }

private:
    void plug() {
        Pty pty = Pty::create();
        os::make_link(link_, pty.path);
        pty_ = std::move(pty);
    }

    void unplug() {
        if (pty_)
            os::remove(link_);
        pty_.reset();
    }

    os::Path link_;
    std::optional<Pty> pty_;
};

} // namespace

std::unique_ptr<Jack> make_pty_jack(os::Path link) {
    return std::make_unique<PtyJack>(std::move(link));
}

} // namespace idisp::simulator
