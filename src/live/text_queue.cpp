#include "idisp/live/text_queue.hpp"

namespace idisp::live {

void TextQueue::submit(SetText text) {
    static_cast<void>(family_.encode(text));
    const std::uint32_t key = family_.target_key(text.target);
    Entry& entry = latest_[key];
    entry.text = std::move(text);
    enqueue(key, entry);
}

void TextQueue::repeat(std::optional<std::int64_t> screen) {
    for (auto& [key, entry] : latest_)
        if (!screen || family_.may_show(key, *screen))
            enqueue(key, entry);
}

void TextQueue::enqueue(std::uint32_t key, Entry& entry) {
    if (!std::exchange(entry.waiting, true))
        waiting_.push_back(key);
}

std::optional<SetText> TextQueue::take(Time now) {
    if (now < due())
        return std::nullopt;
    Entry& entry = latest_.at(waiting_.front());
    waiting_.pop_front();
    entry.waiting = false;
    free_at_ = now + interval_;
    return entry.text;
}

SetText parse_text_line(std::string_view line) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    const std::size_t gap = line.find_first_of(" \t");
    return {std::string(line.substr(0, gap)), gap == std::string_view::npos ? "" : std::string(line.substr(gap + 1))};
}

} // namespace idisp::live
