#include "idisp/base/json.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/json_syntax.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace idisp {
namespace {

Offset offset_at(std::size_t index) {
    return static_cast<Offset>(index);
}

/// Turns the text into strict JSON of the same length, so that offsets still hold, and notes where each token
/// is: nlohmann/json knows neither trailing commas nor positions.
class Cleaner {
public:
    explicit Cleaner(Source& source) : source_(source), text_(source.text()) {
        source.check_encoding();
        while (at_ < text_.size())
            step();
    }

    [[nodiscard]] const std::string& text() const { return text_; }
    /// Without the trailing commas.
    [[nodiscard]] const std::vector<JsonToken>& tokens() const { return tokens_; }
    [[nodiscard]] const std::vector<JsonToken>& trailing_commas() const { return trailing_commas_; }

private:
    void step() {
        const char letter = text_[at_];
        if (contains(" \t\r\n", {&letter, 1})) {
            ++at_;
        } else if (text_.compare(at_, 2, "//") == 0) {
            blank_to(std::min(text_.find_first_of("\r\n", at_), text_.size()));
        } else if (text_.compare(at_, 2, "/*") == 0) {
            const std::size_t end = text_.find("*/", at_ + 2);
            if (end == std::string::npos)
                source_.fail(offset_at(at_), "this comment is never closed", "end it with */");
            blank_to(end + 2);
        } else if (text_.compare(at_, 2, "\xC2\xA0") == 0) { // the no-break space of text pasted from the web
            blank_to(at_ + 2);
        } else {
            const std::size_t start = at_;
            token(letter);
            tokens_.push_back({static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(at_ - start)});
            previous_ = letter;
        }
    }

    void token(char letter) {
        if (letter == ',' || letter == ':' || letter == '}' || letter == ']') {
            if ((letter == '}' || letter == ']') && previous_ == ',' && comma_follows_value_) {
                text_[tokens_.back().start] = ' ';
                trailing_commas_.push_back(tokens_.back());
                tokens_.pop_back();
            }
            comma_follows_value_ = !contains(",:{[", {&previous_, 1});
            ++at_;
            return;
        }
        if (letter == '"')
            string();
        else if (letter == '{' || letter == '[')
            ++at_;
        else
            at_ = std::min(text_.find_first_of(" \t\r\n,:[]{}\"/\xC2", at_ + 1), text_.size());
    }

    void string() {
        const bool path = previous_ == ':' && (last_string_.ends_with("image") || last_string_ == "font");
        const std::size_t start = ++at_;
        for (; at_ < text_.size() && text_[at_] != '"' && text_[at_] != '\n' && text_[at_] != '\r'; ++at_) {
            if (text_[at_] != '\\')
                continue;
            if (path && !escape_in_path())
                text_[at_] = '/';
            else
                ++at_;
        }
        if (at_ >= text_.size() || text_[at_] != '"')
            source_.fail(offset_at(start - 1), "this string is not closed on its line",
                         "end it with \", and write a line break inside it as \\n");
        last_string_ = std::string_view(text_).substr(start, at_++ - start);
    }

    [[nodiscard]] bool escape_in_path() const {
        const std::string_view rest = std::string_view(text_).substr(at_ + 1);
        return !rest.empty() && (contains("\\/\"", rest.substr(0, 1)) ||
                                 (rest[0] == 'u' && from_hex(rest.substr(1, 4)).value_or(Bytes()).size() == 2));
    }

    void blank_to(std::size_t end) {
        for (; at_ < end; ++at_)
            text_[at_] = ' ';
    }

    Source& source_;
    std::string text_;
    std::vector<JsonToken> tokens_;
    std::vector<JsonToken> trailing_commas_;
    std::string_view last_string_;
    std::size_t at_ = 0;
    bool comma_follows_value_ = false;
    char previous_ = '[';
};

/// Receives the parser's events.
class TreeBuilder : public nlohmann::json_sax<nlohmann::json> {
public:
    Json take() { return std::move(root_); }

    bool null() final { return scalar({}); }
    bool boolean(bool value) final { return scalar(value); }
    bool number_integer(std::int64_t value) final { return scalar(value); }
    bool number_unsigned(std::uint64_t value) final {
        return value >> 63 != 0 ? scalar(static_cast<double>(value)) : scalar(value);
    }
    bool number_float(double value, const std::string& /*text*/) final { return scalar(value); }
    bool string(std::string& value) final { return scalar(std::move(value)); }
    bool binary(binary_t& /*value*/) final { return false; }
    bool start_object(std::size_t /*size*/) final { return open(Json::object()); }
    bool start_array(std::size_t /*size*/) final { return open(Json::array()); }
    bool end_object() override { return end_array(); }

    bool key(std::string& value) final {
        key_ = std::move(value);
        key_offset_ = next_start();
        return true;
    }

    bool end_array() final {
        open_.pop_back();
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& /*failure*/) override {
        return false;
    }

    /// The list or object that is being read. Null outside of all.
    [[nodiscard]] const Json* innermost() const { return open_.empty() ? nullptr : open_.back(); }

private:
    /// Where the next key, value or opening bracket stands.
    virtual Offset next_start() { return {}; }

    Json& place(Json value) {
        value.set_offset(next_start());
        if (open_.empty())
            return root_ = std::move(value);
        Json& parent = *open_.back();
        return parent.as<Json::Array>() != nullptr ? parent.push(std::move(value))
                                                   : parent.add(std::move(key_), std::move(value), key_offset_);
    }

    bool scalar(Json value) {
        place(std::move(value));
        return true;
    }

    bool open(Json container) {
        open_.push_back(&place(std::move(container)));
        return open_.size() <= max_json_depth;
    }

    Json root_;
    std::vector<Json*> open_;
    std::string key_;
    Offset key_offset_{};
};

/// For a file: it knows where each value stands, and reports mistakes there.
class FileTreeBuilder final : public TreeBuilder {
public:
    FileTreeBuilder(Source& source, const Cleaner& cleaned) : source_(source), cleaned_(cleaned) {}

    bool end_object() override {
        std::set<std::string_view> seen;
        for (const JsonMember& member : *innermost()->as<Json::Object>())
            if (!seen.insert(member.key).second)
                source_.error(member.key_offset, format_text("duplicate key {}", quote(member.key)), "keep only one");
        return end_array();
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& /*failure*/) override {
        explain_syntax_error(
            source_, cleaned_.tokens(),
            {cleaned_.text(), position, innermost() != nullptr ? std::optional(innermost()->offset()) : std::nullopt,
             [](std::string_view token) { return nlohmann::json::accept(token.begin(), token.end()); }});
    }

private:
    Offset next_start() override {
        while (next_ < cleaned_.tokens().size())
            if (const std::size_t start = cleaned_.tokens()[next_++].start;
                !contains(",:]}", {&cleaned_.text()[start], 1}))
                return offset_at(start);
        return {};
    }

    Source& source_;
    const Cleaner& cleaned_;
    std::size_t next_ = 0;
};

} // namespace

std::vector<JsonToken> json_tokens(Source& source) {
    const Cleaner cleaner(source);
    std::vector<JsonToken> all;
    std::merge(cleaner.tokens().begin(), cleaner.tokens().end(), cleaner.trailing_commas().begin(),
               cleaner.trailing_commas().end(), std::back_inserter(all),
               [](JsonToken a, JsonToken b) { return a.start < b.start; });
    return all;
}

Json parse_json(Source& source) {
    const Cleaner cleaner(source);
    FileTreeBuilder builder(source, cleaner);
    if (!nlohmann::json::sax_parse(cleaner.text(), &builder))
        source.fail(builder.innermost()->offset(), format_text("nested more than {} levels deep", max_json_depth),
                    "a layout needs only a few: check that this is the right file");
    return builder.take();
}

std::optional<Json> parse_strict_json(std::string_view text) {
    TreeBuilder builder;
    const bool is_json = nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
    return is_json ? std::optional(builder.take()) : std::nullopt;
}

} // namespace idisp
