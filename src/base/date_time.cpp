#include "idisp/base/date_time.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <array>

namespace idisp {
namespace {

namespace chrono = std::chrono;

chrono::year_month_day date_of(const DateTime& time) {
    return {chrono::year(time.year), chrono::month(static_cast<unsigned>(time.month)),
            chrono::day(static_cast<unsigned>(time.day))};
}

} // namespace

DateTime DateTime::parse(std::string_view text) {
    constexpr std::string_view shape = "0000-00-00T00:00:00";
    const auto fits = [](char wanted, char got) {
        return wanted == '0' ? got >= '0' && got <= '9' : got == wanted || (wanted == 'T' && got == ' ');
    };
    if (std::equal(shape.begin(), shape.end(), text.begin(), text.end(), fits)) {
        const auto field = [&](std::size_t at, std::size_t length) {
            return static_cast<int>(to_integer(text.substr(at, length)).value_or(0));
        };
        if (const DateTime time{field(0, 4), field(5, 2), field(8, 2), field(11, 2), field(14, 2), field(17, 2)};
            time.valid())
            return time;
    }
    throw bad_input(format_text("{} is not a date and time from 2000 to 2099", quote(text)),
                    "write it as 2024-09-01T04:05:06, or leave it out for the time now");
}

DateTime DateTime::local_now() {
    const std::tm local = local_time(chrono::system_clock::now());
    return {local.tm_year + 1900, local.tm_mon + 1, local.tm_mday,
            local.tm_hour,        local.tm_min,     std::min(local.tm_sec, 59)};
}

DateTime DateTime::from(chrono::sys_seconds time) {
    const auto midnight = chrono::floor<chrono::days>(time);
    const chrono::year_month_day date(midnight);
    const auto seconds = static_cast<int>((time - midnight).count());
    return {int{date.year()},
            static_cast<int>(unsigned{date.month()}),
            static_cast<int>(unsigned{date.day()}),
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60};
}

bool DateTime::valid() const {
    return year >= 2000 && year <= 2099 && date_of(*this).ok() && hour < 24 && minute < 60 && second < 60;
}

chrono::sys_seconds DateTime::to_time() const {
    return chrono::sys_days(date_of(*this)) + chrono::seconds(hour * 3600 + minute * 60 + second);
}

int DateTime::weekday() const {
    return static_cast<int>(chrono::weekday(chrono::sys_days(date_of(*this))).iso_encoding());
}

std::string DateTime::text() const {
    return format_text("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", year, month, day, hour, minute, second);
}

std::tm local_time(chrono::system_clock::time_point time) {
    const std::time_t seconds = chrono::system_clock::to_time_t(time);
    std::tm local{};
    ::tzset();
    ::localtime_r(&seconds, &local);
    return local;
}

std::string time_text(const std::string& format, const std::tm& time) {
    std::array<char, 256> text{};
    return {text.data(), std::strftime(text.data(), text.size(), format.c_str(), &time)};
}

std::string timestamp() {
    const auto now = chrono::floor<chrono::milliseconds>(chrono::system_clock::now());
    const auto second = chrono::floor<chrono::seconds>(now);
    return format_text("{}.{:03}Z", DateTime::from(second).text(), (now - second).count());
}

} // namespace idisp
