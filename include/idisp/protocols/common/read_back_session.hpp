#pragma once

#include "idisp/protocols/common/asking_session.hpp"

namespace idisp::protocols {

/// A session for a display that may not acknowledge a write. A question follows each one, and it is sent again if the
/// reply shows that it has not arrived. An entry that the user makes meanwhile is not written over.
class ReadBackSession : public AskingSession {
public:
    void perform(ByteView frames, Time now) final;

protected:
    /// A page takes a while to load.
    static constexpr int pauses_for_a_page = 6;

    struct Write {
        Bytes frame;
        Bytes read_back;
        std::string variable = {}; ///< Its address, if it sets one.
        int pauses = 0;            ///< How often a reply that differs is asked for again, before the write is repeated.
        bool is_repeatable = true;
        std::optional<Duration> asks_first_after = {}; ///< With this, the question also comes in front of the write.
    };

    using AskingSession::AskingSession;

    /// The writes of a request. If one fails, all are sent again. None if the frames are a question.
    virtual std::vector<Write> writes_in(ByteView frames) = 0;
    /// Why the write may not have arrived. No value if it counts as done.
    virtual std::optional<Error> check(const Write& write, ByteView reply) = 0;
    /// For a question that the display has refused.
    [[nodiscard]] virtual Error refusal() const { return {Status::refused, "the display has refused the command"}; }

    /// How often the request under way has been begun.
    [[nodiscard]] int rounds() const { return request_.rounds; }
    void note_entry(const std::string& variable);
    /// A page that has changed between two probes has been turned by the user, or by the project.
    void note_page(int page);

    static Error read_back_differs(const std::string& found);

private:
    struct Progress {
        std::vector<Write> writes = {};
        std::size_t at = 0;
        bool is_sent = false; ///< The write `at`.
        int pauses_left = 0;
        int rounds = 0;
        bool is_typed_over = false;
        std::string stray_write = {};
    };

    void begin_round(Time now);
    void begin_write(Time now);
    void send_write(Time now);
    void on_answer(const std::optional<Bytes>& reply, Time now) final;
    void on_silence(const Error& error, Time /*now*/) final { tell(panel::Outcome{error}); }

    Progress request_;
};

} // namespace idisp::protocols
