#pragma once

#include "idisp/base/json.hpp"
#include "idisp/panel/feed.hpp"

namespace idisp::panel {

/// Reads JSON as devices write it: a bare `nan` or `inf` counts as null. No value if the text is not JSON.
std::optional<Json> read_device_json(std::string_view text);

/// The text of a source, from which each of its targets takes its part. It is parsed at most once.
class Payload {
public:
    explicit Payload(std::string text);

    /// Whether it has the members that the source's "where" asks for.
    bool is_meant_for(const FeedSource& source);
    /// No value if the JSON lacks the field. Throws if there is a field, and the text is not JSON.
    std::optional<std::string> text_for(const FeedSource& source);

private:
    /// Null if the text is not JSON.
    const Json* json();

    std::string text_;
    bool is_parsed_ = false;
    std::optional<Json> json_;
};

} // namespace idisp::panel
