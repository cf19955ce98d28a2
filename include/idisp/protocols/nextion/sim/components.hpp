#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/base/json.hpp"
#include "idisp/panel/project.hpp"

#include <deque>
#include <set>

namespace idisp::sim::nextion {

/// The code with which a command ends.
enum class Result : std::uint8_t {
    bad_instruction = 0x00,
    done = 0x01,
    bad_component = 0x02,
    bad_page = 0x03,
    bad_baud = 0x11,
    bad_waveform = 0x12,
    bad_name = 0x1A,
    bad_operation = 0x1B,
    bad_parameter_count = 0x1E,
    bad_escape = 0x20,
    overflow = 0x24,
    answered = 0xFF, ///< It is not sent: the command has worked, and has its own reply or none.
};

/// A number or a text.
using Content = std::variant<std::int32_t, Bytes>;

/// The pages and components of a simulated Nextion. With a project, they are those of the project, and local. Without
/// one, every name is taken: it is global if it has a page in front, and otherwise local.
class Components {
public:
    void set_project(const panel::Project& project);

    [[nodiscard]] int page() const { return page_; }
    /// Takes a name or a number.
    Result load_page(std::string_view page);
    void restart();

    /// A path is COMPONENT.ATTRIBUTE, with or without its page in front. No value if it cannot be reached.
    [[nodiscard]] std::optional<Content> get(const std::string& path) const;
    Result set(const std::string& path, Content content);
    /// Takes a name or an id on this page.
    Result set_visible(const std::string& component, bool is_visible);

    [[nodiscard]] bool has_waveform(int id, int channel) const;
    void add_point(int id, int channel, std::uint8_t point);
    void clear_waveform(int id, int channel);

    void describe(Json& state, const Charset& charset) const;

private:
    /// With its page in front, if that has a name.
    [[nodiscard]] std::optional<std::string> full_path(const std::string& path) const;
    [[nodiscard]] std::string waveform_key(int id, int channel) const;

    Words pages_;
    /// By PAGE.COMPONENT, the bytes that its text can have. No value without a project.
    std::optional<std::map<std::string, std::size_t>> rooms_;
    std::set<std::string> known_waveforms_;

    int page_ = 0;
    std::map<std::string, Content> contents_;
    std::map<std::string, std::deque<std::uint8_t>> waveforms_;
    std::set<std::string> hidden_;
};

} // namespace idisp::sim::nextion
