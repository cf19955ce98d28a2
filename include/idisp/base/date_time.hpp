#pragma once

#include <chrono>
#include <ctime>
#include <string>

namespace idisp {

/// A wall-clock time with no zone, as a display's clock keeps it.
struct DateTime {
    int year = 2000;
    int month = 1;
    int day = 1;
    int hour = 0;
    int minute = 0;
    int second = 0;

    /// YYYY-MM-DDTHH:MM:SS, from 2000 to 2099. Throws for a time that does not exist.
    static DateTime parse(std::string_view text);
    static DateTime local_now();
    static DateTime from(std::chrono::sys_seconds time);

    [[nodiscard]] bool valid() const;
    [[nodiscard]] std::chrono::sys_seconds to_time() const;

    /// 1 is Monday.
    [[nodiscard]] int weekday() const;
    [[nodiscard]] std::string text() const;
    bool operator==(const DateTime&) const = default;
};

/// In the time zone that the computer has now, even if that has changed since the program started.
std::tm local_time(std::chrono::system_clock::time_point time);
/// As `strftime` writes it. Empty if that takes more than 255 bytes.
std::string time_text(const std::string& format, const std::tm& time);

/// Now, in UTC to the millisecond: 2024-09-01T04:05:06.007Z.
std::string timestamp();

} // namespace idisp
