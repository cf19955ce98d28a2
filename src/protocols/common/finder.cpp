#include "idisp/protocols/common/finder.hpp"

namespace idisp::protocols {

std::optional<Finder::Found> Finder::find(const Dialects& dialects, Baud first) {
    std::vector<int> rates = dialects.front()->traits().baud_rates;
    std::erase(rates, number_of(first));
    rates.insert(rates.begin(), number_of(first));
    for (const int rate : rates) {
        const auto baud = static_cast<Baud>(rate);
        const bool has_rate = port_.set_baud(baud) || baud == first;
        for (std::size_t index = 0; has_rate && index < dialects.size(); ++index)
            if (const std::optional<Bytes> reply = greet(*dialects[index], baud))
                return Found{baud, *reply, index};
    }
    port_.set_baud(first);
    return std::nullopt;
}

std::optional<Bytes> Finder::greet(const Dialect& dialect, Baud baud) {
    constexpr std::size_t longest_reply = 100;
    constexpr int tries = 3;
    check_();
    const Duration time_for_each_try = 150ms + lag_ + times(byte_time(baud), longest_reply);
    const auto session =
        dialect.start_session({.reply_timeout = tries * time_for_each_try, .byte_time = byte_time(baud)});
    port_.discard_input();
    try {
        return perform_on(port_, clock_, *session, dialect.greeting().frame);
    } catch (const Error& error) {
        if (error.status() != Status::timeout && error.status() != Status::refused)
            throw;
        return std::nullopt;
    }
}

} // namespace idisp::protocols
