#pragma once

#include "idisp/base/json.hpp"
#include "idisp/base/json_syntax.hpp"

namespace idisp {

/// A JSON text as somebody has written it. Each change gives a new text in which only the characters that must differ
/// do: comments, order, spacing and line ends stay. The values that the functions take must be parts of `root()`.
class JsonText {
public:
    /// Throws if the text is not JSON.
    explicit JsonText(const std::string& text);

    [[nodiscard]] const std::string& text() const { return source_.text(); }
    [[nodiscard]] const Json& root() const { return root_; }
    /// The value that starts there. Null if none does.
    [[nodiscard]] const Json* value_at(Offset start) const;
    /// The list or the object that holds the value. Null for the root.
    [[nodiscard]] const Json* container_of(const Json& value) const;
    /// The value as it is written in the text.
    [[nodiscard]] std::string_view spelling_of(const Json& value) const;

    [[nodiscard]] std::string with_value(const Json& old, const Json& value) const;
    /// A new member goes behind the first of the `neighbours` that the object has, or else behind its last member that
    /// is no list.
    [[nodiscard]] std::string with_member(const Json& object, const std::string& key, const Json& value,
                                          const Words& neighbours = {}) const;
    /// Adds an item behind `previous`, or at the end. It gets a line of its own, unless the whole text has only one.
    [[nodiscard]] std::string with_item(const Json& list, std::string_view spelling,
                                        const Json* previous = nullptr) const;
    /// Removes an item of a list, or the member of an object that has this value.
    [[nodiscard]] std::string without(const Json& value) const;
    /// The item that is at position `order[i]` moves to position i. A comment above an item moves with it.
    [[nodiscard]] std::string reordered(const Json& list, std::span<const std::size_t> order) const;

private:
    /// Where a member, with its key, or an item stands in the text.
    struct Entry {
        std::size_t first_token = 0;
        std::size_t start = 0;
        std::size_t end = 0;
        std::optional<std::size_t> comma; ///< The position of the comma that follows it.
    };

    [[nodiscard]] std::size_t token_at(Offset start) const;
    [[nodiscard]] char letter_of(std::size_t token) const { return text()[tokens_[token].start]; }
    [[nodiscard]] std::size_t end_of(std::size_t token) const { return tokens_[token].start + tokens_[token].length; }
    [[nodiscard]] std::size_t last_token_of(const Json& value) const;
    [[nodiscard]] Entry entry_of(const Json& value) const;
    [[nodiscard]] std::size_t start_of_comments_above(const Entry& entry) const;

    [[nodiscard]] std::string with_first_entry(const Json& container, const std::string& added) const;
    [[nodiscard]] std::string with_line_after(const Entry& entry, const std::string& indent,
                                              std::string_view added) const;

    Source source_;
    Json root_;
    std::vector<JsonToken> tokens_;
};

/// On one line, as people write it: { "x": 1, "rows": ["a", "b"] }.
std::string spell(const Json& value);

} // namespace idisp
