#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace idisp {

/// Cuts bytes that arrive in pieces into lines at LF, in bounded memory: of a longer line only the last
/// `longest` bytes are kept.
class LineSplitter {
public:
    struct Line {
        std::string text;
        bool cut = false;
    };

    explicit LineSplitter(std::size_t longest) : longest_(longest) {}

    /// The lines that `bytes` completes, without their LF.
    std::vector<Line> feed(std::string_view bytes);

    /// What has come since the last LF.
    [[nodiscard]] std::string_view partial() const { return line_.text; }

private:
    void shorten();

    std::size_t longest_;
    Line line_;
};

} // namespace idisp
