#include "idisp/run/loop/complaints.hpp"

namespace idisp::run {

void Complaints::hear(const Complaint& complaint) {
    using About = Complaint::About;
    if (complaint.about == About::note)
        return console_.note(complaint.cause);
    if (complaint.about == About::warning)
        return console_.warn(complaint.cause);
    if (ends_the_job(complaint))
        throw complaint.error();
    if (complaint.about != About::unknown_name || is_first_mention(complaint.cause))
        refuse(complaint.error());
}

/// Each unknown name is reported once, up to a limit.
bool Complaints::is_first_mention(const std::string& unknown_name) {
    constexpr std::size_t most_unknown_names = 1000;
    return unknown_names_.size() < most_unknown_names && unknown_names_.insert(unknown_name).second;
}

/// Usually a value that is refused is only reported. It ends the job if it was the only one, if the port is the wrong
/// one for texts, or if the display is silent and the job only sends.
bool Complaints::ends_the_job(const Complaint& complaint) const {
    const bool has_only_one_value = job_.first_values.size() == 1 && !job_.input;
    if (complaint.about == Complaint::About::command || has_only_one_value)
        return true;
    if (complaint.about != Complaint::About::display)
        return false;
    const bool is_wrong_port = complaint.status == Status::bad_input;
    const bool is_silent = complaint.status == Status::timeout;
    return is_wrong_port || (is_silent && !job_.setup.listens);
}

void Complaints::refuse(const Error& error) {
    status_ = error.status();
    if (job_.program.empty() || limit_.take(os::now()))
        console_.complain(error);
}

} // namespace idisp::run
