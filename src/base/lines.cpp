#include "idisp/base/lines.hpp"

#include <utility>

namespace idisp {

std::vector<LineSplitter::Line> LineSplitter::feed(std::string_view bytes) {
    std::vector<Line> lines;
    for (std::size_t end = bytes.find('\n'); end != std::string_view::npos; end = bytes.find('\n')) {
        line_.text += bytes.substr(0, end);
        shorten();
        lines.push_back(std::exchange(line_, {}));
        bytes.remove_prefix(end + 1);
    }
    line_.text += bytes;
    if (line_.text.size() > 2 * longest_) // not at every byte, which would be quadratic
        shorten();
    return lines;
}

void LineSplitter::shorten() {
    if (line_.text.size() <= longest_)
        return;
    line_.text.erase(0, line_.text.size() - longest_);
    line_.cut = true;
}

} // namespace idisp
