#pragma once

#include "idisp/base/json_text.hpp"
#include "idisp/layout/expand/expand.hpp"

namespace idisp::layout {

/// The way to a node of the outline: its screen's number, and then its position in each list. Empty for the layout.
using Address = std::vector<std::size_t>;

Address parent_of(Address address);
Address child_of(Address address, std::size_t position);

/// A layout's text, and where each of its objects is written and placed. It opens no file.
class Document {
public:
    /// Throws if the text has an error that keeps its objects from being placed.
    explicit Document(const std::string& text);

    [[nodiscard]] const std::string& text() const { return json_.text(); }
    [[nodiscard]] const JsonText& json() const { return json_; }
    [[nodiscard]] const Outline& outline() const { return outline_; }
    [[nodiscard]] const Theme& theme() const { return theme_; }

    /// These throw if there is nothing at the address.
    [[nodiscard]] const Outline& node_at(const Address& address) const;
    [[nodiscard]] const Json& written(const Address& address) const;
    [[nodiscard]] const Json& written(const Outline& node) const;
    /// The list that it is written in.
    [[nodiscard]] const Json& list_with(const Address& address) const;

    /// Sets one of the object's own keys.
    [[nodiscard]] Document with_key(const Address& address, const std::string& key, const Json& value) const;

private:
    JsonText json_;
    Outline outline_;
    Theme theme_;
};

} // namespace idisp::layout
