#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace idisp {

/// The program's exit statuses. Scripts depend on the numbers.
enum class Status : std::uint8_t {
    done = 0,
    refused = 1,
    bad_input = 2,
    port = 3,
    timeout = 4,
    interrupted = 130,
    reader_gone = 141,
};

enum class Severity : std::uint8_t { note, warning, error };

/// One problem at one place in a text file. Lines and columns count from 1, in characters.
struct Diagnostic {
    Severity severity = Severity::error;
    std::string file;
    std::size_t line = 0;
    std::size_t column = 0;
    std::string message;
    std::string hint;
    std::string excerpt;   ///< The source line, shortened round the problem if it is long.
    std::size_t caret = 0; ///< Characters of the excerpt in front of the problem.
    /// In bytes of the text: where it is, and then each place that uses what stands there.
    std::vector<std::size_t> places = {};

    bool operator==(const Diagnostic&) const = default;
};

/// The one error type: the cause, the next step and the exit status.
class Error : public std::runtime_error {
public:
    Error(Status status, const std::string& cause, std::string hint = {}, std::vector<Diagnostic> diagnostics = {})
        : std::runtime_error(cause), status_(status), hint_(std::move(hint)), diagnostics_(std::move(diagnostics)) {}

    [[nodiscard]] Status status() const { return status_; }
    [[nodiscard]] const std::string& hint() const { return hint_; }
    [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

    /// The same error, saying which file or port it concerns.
    [[nodiscard]] Error about(const std::string& subject) const {
        return {status_, subject + ": " + what(), hint_, diagnostics_};
    }

    /// The same error, with what had been achieved before it.
    [[nodiscard]] Error after(const std::string& achieved) const {
        return {status_, what() + ("; " + achieved), hint_, diagnostics_};
    }

private:
    Status status_;
    std::string hint_;
    std::vector<Diagnostic> diagnostics_;
};

inline Error bad_input(const std::string& cause, std::string hint = {}) {
    return {Status::bad_input, cause, std::move(hint)};
}

inline Error interrupted() {
    return {Status::interrupted, "interrupted"};
}

/// False if `work` throws an `Error`.
template <class Work>
bool succeeds(const Work& work) {
    try {
        work();
        return true;
    } catch (const Error&) {
        return false;
    }
}

/// Runs `work`, so that an error in it says which file or port it concerns.
template <class Work>
auto concerning(const std::string& subject, const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        throw error.about(subject);
    }
}

} // namespace idisp
