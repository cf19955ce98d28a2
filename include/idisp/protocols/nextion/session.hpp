#pragma once

#include "idisp/protocols/common/witnesses.hpp"
#include "idisp/protocols/nextion/commands.hpp"
#include "idisp/protocols/nextion/entries.hpp"

namespace idisp::nextion {

/// Carries out requests and queries. A write is read back, which works at every level of `bkcmd`. Each job is tried
/// three times.
class Session final : public EntryReader {
public:
    Session(panel::SessionSettings settings, Charset charset) : EntryReader(std::move(settings), std::move(charset)) {}

    void send(const panel::Message& message, Time now) override;
    void perform(ByteView frames, Time now) override;

private:
    /// The request or the query that is under way.
    struct Job {
        Bytes frames = {};
        std::optional<int> page = {}; ///< Of its place.
        int tries = 0;
        std::optional<Bytes> wrong_reply = {}; ///< From the last try that read back something else.
        std::optional<Error> shortfall = {};   ///< Why it has become another request.
        std::optional<int> wanted_page = {};
    };

    void try_job(Time now);
    void fail(const Error& error, Time now, panel::Failure failure = panel::Failure::other);
    void finish(panel::Outcome outcome);
    Sequel unless_silent(const Sequel& judge);
    void identify(Time now);
    void read(const std::string& question, Time now);
    void turn_to(int wanted, Time now);
    void assign(const Assignment& assignment, Time now);
    void confirm(const Assignment& assignment, const Bytes& before);
    void mend(const Assignment& assignment, const Replies& replies, Time now);
    void mark_as_cut(const std::string& variable, ByteView kept, Time now);
    void miss(const std::string& variable, Time now);
    void start_probe(bool follows_page, Time now) override;
    void on_page_loaded(int page, bool is_another) override;
    void on_restart() override;
    void on_entry(const std::string& variable) override;
    void on_waking() override;
    [[nodiscard]] std::string describe(const std::string& variable) const;
    [[nodiscard]] std::string words_for(const Bytes& reply) const;
    [[nodiscard]] Error out_of_reach(const std::string& variable) const;
    static Error sleeping();

    // session_graphs.cpp
    void start_graph(Time now);
    void continue_graph(const std::string& place, const Bytes& commands, const Bytes& blocks, Time now);
    void send_block(const std::string& place, ByteView blocks, Time now);

    std::optional<int> page_of_message_;
    Job job_;
    protocols::Witnesses witnesses_;
};

} // namespace idisp::nextion
