#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/protocols/common/framed_session.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/protocols/topway/frames.hpp"

/// Requests and events in the frames of TOPWAY displays.
namespace idisp::topway {

Bytes encode(const panel::Request& request, const Charset& charset);
/// Of a frame that `match` has accepted. No value for replies.
std::optional<panel::Event> decode_event(ByteView frame, const Charset& charset);

class Client final : public protocols::FramedSession {
public:
    Client(panel::Link link, Charset charset, panel::EventSink sink)
        : FramedSession(link, match), charset_(std::move(charset)), sink_(std::move(sink)) {}

    /// Writes are confirmed by reading back, since a project can turn acknowledgements off.
    void perform(const panel::Request& request) override;

    std::string version();
    int page();
    DateTime clock();
    std::int64_t value(const Variable& variable);
    std::string text(const Variable& variable);

private:
    void on_frame(ByteView frame) override;

    /// The parameters of the reply to `question`.
    Bytes ask(ByteView question);

    /// What differs from the request, or nothing.
    std::string read_back(const panel::Request& request, ByteView written);

    Charset charset_;
    panel::EventSink sink_;
    std::optional<Code> awaited_;
    std::vector<Bytes> replies_;
    bool refused_ = false;
};

protocols::PlaceSpelling spelling();
std::unique_ptr<panel::Family> family(Charset charset, protocols::PlaceNames names = {});

} // namespace idisp::topway
