#include "idisp/protocols/nextion/sim/components.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::sim::nextion {
namespace {

bool is_a_name(const std::string& word) {
    constexpr std::size_t longest = 30;
    const auto is_allowed = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
    return !word.empty() && word.size() <= longest && std::isdigit(static_cast<unsigned char>(word[0])) == 0 &&
           std::all_of(word.begin(), word.end(), is_allowed);
}

std::string component_in(const std::string& path) {
    return path.substr(0, path.rfind('.'));
}

} // namespace

void Components::set_project(const panel::Project& project) {
    pages_ = project.pages;
    rooms_.emplace();
    known_waveforms_.clear();
    for (const auto& [name, place] : project.places) {
        if (place.kind == panel::PlaceKind::graph)
            known_waveforms_.insert(place.spelling);
        if (place.kind != panel::PlaceKind::value && place.kind != panel::PlaceKind::text)
            continue;
        std::size_t& room = (*rooms_)[component_in(place.wire_name)];
        room = std::max(room, place.room.value_or(0));
    }
}

Result Components::load_page(std::string_view page) {
    const auto named = std::find(pages_.begin(), pages_.end(), page);
    std::optional<std::int64_t> number = named != pages_.end() ? named - pages_.begin() : to_integer(page);
    if (!number && !rooms_ && is_a_name(std::string(page))) { // a new name gets the next number
        number = count_of(pages_);
        pages_.emplace_back(page);
    }
    const int count = rooms_ && !pages_.empty() ? count_of(pages_) : UINT8_MAX;
    if (!number || *number < 0 || *number >= count)
        return Result::bad_page;
    page_ = static_cast<int>(*number);
    std::erase_if(contents_, [this](const auto& entry) { return rooms_ || split(entry.first, '.').size() == 2; });
    waveforms_.clear();
    hidden_.clear();
    return Result::done;
}

void Components::restart() {
    load_page("0");
    contents_.clear();
}

std::optional<std::string> Components::full_path(const std::string& path) const {
    const Words parts = split(path, '.');
    if (parts.size() < 2 || parts.size() > 3 || !std::all_of(parts.begin(), parts.end(), is_a_name))
        return std::nullopt;
    if (!rooms_)
        return path;
    const std::string shown = page_ < count_of(pages_) ? pages_[static_cast<std::size_t>(page_)] : "";
    const std::string full = parts.size() == 2 ? shown + "." + path : path;
    const bool is_there = full.starts_with(shown + ".") && rooms_->contains(component_in(full));
    return is_there ? std::optional(full) : std::nullopt;
}

std::optional<Content> Components::get(const std::string& path) const {
    const std::optional<std::string> full = full_path(path);
    if (!full)
        return std::nullopt;
    if (const auto found = contents_.find(*full); found != contents_.end())
        return found->second;
    return path.ends_with(".txt") ? Content(Bytes()) : Content(0);
}

Result Components::set(const std::string& path, Content content) {
    const std::optional<std::string> full = full_path(path);
    if (!full)
        return Result::bad_name;
    auto* text = std::get_if<Bytes>(&content);
    if ((text != nullptr) != path.ends_with(".txt"))
        return Result::bad_operation;
    if (text != nullptr && rooms_)
        text->resize(std::min(text->size(), rooms_->at(component_in(*full))));
    contents_[*full] = std::move(content);
    return Result::done;
}

Result Components::set_visible(const std::string& component, bool is_visible) {
    if (!to_integer(component) && !full_path(component + ".val"))
        return Result::bad_component;
    if (is_visible)
        hidden_.erase(component);
    else
        hidden_.insert(component);
    return Result::done;
}

std::string Components::waveform_key(int id, int channel) const {
    return format_text("{}:{}:{}", page_, id, channel);
}

bool Components::has_waveform(int id, int channel) const {
    const bool is_possible = id >= 0 && id <= UINT8_MAX && channel >= 0 && channel <= 3;
    return is_possible && (!rooms_ || known_waveforms_.contains(waveform_key(id, channel)));
}

void Components::add_point(int id, int channel, std::uint8_t point) {
    constexpr std::size_t most_points = 1024;
    std::deque<std::uint8_t>& points = waveforms_[waveform_key(id, channel)];
    points.push_back(point);
    if (points.size() > most_points)
        points.pop_front();
}

void Components::clear_waveform(int id, int channel) {
    waveforms_.erase(waveform_key(id, channel));
}

void Components::describe(Json& state, const Charset& charset) const {
    Json values = Json::object();
    Json texts = Json::object();
    Json graphs = Json::object();
    for (const auto& [path, content] : contents_) {
        if (const auto* text = std::get_if<Bytes>(&content))
            texts.add(component_in(path), replaced(charset.decode(*text), "\r\n", "\n"));
        else
            values.add(path.ends_with(".val") ? component_in(path) : path, std::get<std::int32_t>(content));
    }
    for (const auto& [key, points] : waveforms_)
        graphs.add(key, Json::array_of(points));
    state.add("page", page_);
    state.add("values", std::move(values));
    state.add("texts", std::move(texts));
    state.add("graphs", std::move(graphs));
    if (!hidden_.empty())
        state.add("hidden", Json::array_of(hidden_));
}

} // namespace idisp::sim::nextion
