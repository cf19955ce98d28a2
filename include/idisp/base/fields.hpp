#pragma once

#include "idisp/base/json.hpp"
#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

namespace idisp {

/// A number without a fraction, also if it stands in quotes.
std::optional<std::int64_t> whole_number(const Json& value);
/// What to do about a value that should have been a string.
std::string hint_for_string(const Json& value);

/// For `Fields::parsed`, where any string will do.
inline std::string as_it_is(std::string_view text) {
    return std::string(text);
}

/// Typed access to the members of one JSON object. A wrong value is reported to the source and reads as
/// absent, so that one pass finds all of a file's problems.
class Fields {
public:
    /// Reports if `json` is not an object. `what` names it in messages, as in "a screen".
    Fields(Source& source, const Json& json, std::string what);

    [[nodiscard]] bool is_object() const { return json_.as<Json::Object>() != nullptr; }
    [[nodiscard]] bool has(std::string_view key) const { return json_.find(key) != nullptr; }
    [[nodiscard]] const Json* find(std::string_view key) const { return json_.find(key); }
    [[nodiscard]] const Json& operator[](std::string_view key) const { return json_[key]; }
    [[nodiscard]] Source& source() const { return source_; }

    /// Where the member's value stands, or the object itself if there is none.
    [[nodiscard]] Offset at(std::string_view key = {}) const;

    /// Reports each key that is not one of `keys`.
    void allow(const Words& keys) const;

    /// Reports a missing key, unless a misspelling of it is there, which `allow` reports.
    void require(std::string_view key) const;

    /// A number in quotes, such as "10", counts too.
    [[nodiscard]] std::optional<int> integer(std::string_view key, int min, int max) const;
    /// With or without a fraction.
    [[nodiscard]] std::optional<double> number(std::string_view key) const;
    /// From 0.01 s to a year. Zero if it is absent.
    [[nodiscard]] Duration seconds(std::string_view key) const;
    /// The member, or its items if it is a list, which must not be empty.
    [[nodiscard]] std::span<const Json> one_or_list(std::string_view key) const;
    /// One string, or a list of at least one. Each has its own place in the file.
    [[nodiscard]] std::span<const Json> strings(std::string_view key) const;
    [[nodiscard]] std::span<const Json> list(std::string_view key) const;

    /// The string member, passed through `parse`, whose errors are reported at the value.
    template <typename Parse>
    [[nodiscard]] auto parsed(std::string_view key, Parse parse) const -> std::optional<decltype(parse(""))> {
        const Json* value = find(key);
        if (value == nullptr)
            return std::nullopt;
        const auto* text = value->as<std::string>();
        try {
            // A value of another type is tried as text too, to learn whether quotes would mend it.
            auto result = parse(text != nullptr ? *text : to_text(*value));
            if (text != nullptr)
                return result;
            wrong_type(key, "a string", hint_for_string(*value));
        } catch (const Error& error) {
            if (text != nullptr)
                source_.error(at(key), error);
            else
                wrong_type(key, "a string", error.hint());
        }
        return std::nullopt;
    }

private:
    void wrong_type(std::string_view key, std::string_view wanted, std::string hint) const;

    Source& source_;
    const Json& json_;
    std::string what_;
};

} // namespace idisp
