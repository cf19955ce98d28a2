#pragma once

#include "idisp/base/rate_limit.hpp"
#include "idisp/run/loop/job.hpp"

namespace idisp::run {

/// Decides which complaints end a job, and tells the user of the others.
class Complaints {
public:
    Complaints(const Job& job, Console& console) : job_(job), console_(console) {}

    /// Throws if it ends the job.
    void hear(const Complaint& complaint);
    /// For a line that cannot be shown.
    void refuse(const Error& error);
    [[nodiscard]] bool ends_the_job(const Complaint& complaint) const;
    /// The status of the last line that was refused.
    [[nodiscard]] Status status() const { return status_; }

private:
    /// A program that prints nothing but wrong lines gets one complaint a second, and this many more at first.
    static constexpr int extra_complaints_at_first = 20;

    bool is_first_mention(const std::string& unknown_name);

    const Job& job_;
    Console& console_;
    Status status_ = Status::done;
    std::set<std::string> unknown_names_;
    RateLimit limit_{extra_complaints_at_first, 1s};
};

} // namespace idisp::run
