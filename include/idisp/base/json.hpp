#pragma once

#include "idisp/base/source.hpp"

#include <concepts>
#include <variant>

namespace idisp {

struct JsonMember;

/// A JSON value that keeps its members in order and remembers where in a file it stood. nlohmann/json reads
/// and writes it, behind this header so that few files pay for compiling that library.
class Json {
public:
    using Array = std::vector<Json>;
    using Object = std::vector<JsonMember>;

    Json();
    Json(bool value);
    Json(std::int64_t value);
    Json(double value);
    Json(std::string value);
    Json(std::string_view value) : Json(std::string(value)) {}
    Json(const char* value) : Json(std::string(value)) {}
    Json(Array value);
    Json(Object value);
    template <std::integral Integer>
    Json(Integer value) : Json(static_cast<std::int64_t>(value)) {}

    Json(const Json& other);
    Json(Json&& other) noexcept;
    Json& operator=(const Json& other);
    Json& operator=(Json&& other) noexcept;
    ~Json();

    static Json object(std::initializer_list<JsonMember> members = {});
    static Json array();

    template <typename Strings>
    static Json array_of(const Strings& values) {
        return Array(values.begin(), values.end());
    }

    /// The value, or null if it is of another type.
    template <typename Type>
    [[nodiscard]] const Type* as() const {
        return std::get_if<Type>(&value_);
    }

    template <typename Type>
    [[nodiscard]] Type* as() {
        return std::get_if<Type>(&value_);
    }
    [[nodiscard]] bool is_null() const { return value_.index() == 0; }
    /// An object's member, or null.
    [[nodiscard]] const Json* find(std::string_view key) const;
    /// An object's member, or JSON's null.
    [[nodiscard]] const Json& operator[](std::string_view key) const;
    // These are empty for a value of another type.
    [[nodiscard]] std::span<const Json> items() const;
    [[nodiscard]] std::span<const JsonMember> members() const;
    [[nodiscard]] std::string string() const { return as<std::string>() != nullptr ? *as<std::string>() : ""; }

    /// Appends a member to an object, or an item to an array, and returns it.
    Json& add(std::string key, Json value, Offset key_offset = {});
    Json& push(Json value);
    /// Takes a member out of an object, if it is there.
    void remove(std::string_view key);

    [[nodiscard]] Offset offset() const { return offset_; }
    void set_offset(Offset offset) { offset_ = offset; }

    /// "a number", "a list", for messages.
    [[nodiscard]] std::string_view kind() const;

private:
    std::variant<std::monostate, bool, std::int64_t, double, std::string, Array, Object> value_;
    Offset offset_{};
};

struct JsonMember {
    std::string key;
    Json value;
    Offset key_offset{};
};

constexpr std::size_t max_json_bytes = std::size_t{16} << 20;
constexpr std::size_t max_json_depth = 64;

/// Reads JSON with comments and trailing commas. In the values of "font" and of keys that end in "image", a lone
/// backslash is a folder separator. Duplicate keys are reported to `source`; a syntax error throws.
Json parse_json(Source& source);
/// Reads JSON as its standard has it. No value for anything else.
std::optional<Json> parse_strict_json(std::string_view text);

enum class JsonStyle : std::uint8_t { one_line, indented };

/// Valid UTF-8 with every control code escaped, and no final newline.
std::string to_text(const Json& json, JsonStyle style = JsonStyle::one_line);

} // namespace idisp
