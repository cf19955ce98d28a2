#include "idisp/layout/read/key_reader.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/panel/meaning.hpp"

namespace idisp::layout {
namespace {

/// Whether the key's list has an entry for each row, and is not one value.
bool is_list_of_rows(const KeyReader& keys, const std::string& key) {
    const Json& value = keys.fields()[key];
    const auto is_list = [](const Json& json) { return json.as<Json::Array>() != nullptr; };
    if (key == "availability")
        return std::any_of(value.items().begin(), value.items().end(), is_list);
    return is_list(value) && key != "ask" && key != "stale" && (key != "source" || keys.has("rows"));
}

/// The keys of the feed as if the object had only this row.
Json keys_of_row(const KeyReader& keys, std::size_t row, std::size_t rows) {
    static const Words feed_key_names = names_of(panel::feed_keys() + panel::scale_keys());
    Json own = Json::object();
    own.set_offset(keys.at());
    for (const std::string& key : feed_key_names) {
        if (!keys.has(key))
            continue;
        const std::span<const Json> list = keys.fields()[key].items();
        if (!is_list_of_rows(keys, key))
            own.add(key, keys.fields()[key]);
        else if (list.size() == 1 || list.size() == rows)
            own.add(key, list[std::min(row, list.size() - 1)]);
        else
            keys.error(key, format_text("\"{}\" has {} values, for {}", key, list.size(), counted(rows, "row")),
                       "give one, or one for each row");
    }
    return own;
}

std::vector<panel::Feed> read_feeds(const KeyReader& keys) {
    const std::size_t rows = std::max<std::size_t>(1, keys.has("rows") ? keys.fields()["rows"].items().size() : 0);
    Source& source = keys.fields().source();
    const std::size_t earlier_errors = source.errors_reported();
    std::vector<panel::Feed> feeds(rows);
    // An error in a key that all rows share is reported for the first only.
    for (std::size_t row = 0; row < rows && source.errors_reported() == earlier_errors; ++row) {
        const Json own = keys_of_row(keys, row, rows);
        feeds[row] = panel::read_feed(Fields(source, own, "an object"));
    }
    return feeds;
}

} // namespace

KeyReader::KeyReader(const Fields& fields, const ItemType& type, const ItemContext& context)
    : fields_(fields), type_(type), context_(context), feeds_(read_feeds(*this)) {}

void KeyReader::error(std::string_view key, std::string message, std::string hint) const {
    fields_.source().error(at(key), std::move(message), std::move(hint));
}

std::optional<int> KeyReader::integer(std::string_view key) const {
    if (!has(key))
        return std::nullopt;
    const Key& limits = *type_.find_key(key);
    return fields_.integer(key, limits.min, limits.max);
}

bool KeyReader::flag(std::string_view key) const {
    if (!has(key))
        return false;
    const bool* value = fields_.find(key)->as<bool>();
    if (value == nullptr)
        error(key, format_text("\"{}\" must be true or false", key), "write it without quotes");
    return value != nullptr && *value;
}

Words KeyReader::for_rows(std::string_view key, std::size_t rows,
                          const std::function<std::string(std::string_view)>& parse) const {
    Words all = has(key) ? each(key, parse) : Words();
    if (all.size() > 1 && all.size() != rows)
        error(key, format_text("\"{}\" has {} texts, for {}", key, all.size(), counted(rows, "row")),
              "give one text, or one for each row");
    return all;
}

std::optional<Rgba> KeyReader::color(std::string_view key) const {
    return parsed(key, parse_color);
}

std::optional<Rgba> KeyReader::background() const {
    return parsed("background", parse_background).value_or(std::nullopt);
}

std::optional<Range> KeyReader::range() const {
    if (!has("min") && !has("max"))
        return std::nullopt;
    Range range;
    range.min = fields_.number("min").value_or(range.min);
    range.max = fields_.number("max").value_or(range.max);
    if (range.min == range.max)
        error(has("max") ? "max" : "min", format_text(R"("min" and "max" are both {})", range.min),
              "give two different numbers");
    return range;
}

std::optional<int> KeyReader::screen(std::string_view key) const {
    if (!has(key))
        return std::nullopt;
    const auto* name = fields_.find(key)->as<std::string>();
    const std::optional<int> number = name != nullptr ? std::nullopt : integer(key);
    if (name == nullptr && !number)
        return std::nullopt;
    const std::string spelt = name != nullptr ? *name : std::to_string(number.value_or(0));
    std::optional<int> found;
    fields_.source().attempt(at(key), [&] { found = static_cast<int>(find_screen(context_.screen_names, spelt)); });
    return found;
}

Words KeyReader::each(std::string_view key, const std::function<std::string(std::string_view)>& parse) const {
    Words all;
    for (const Json& text : fields_.strings(key)) {
        fields_.source().attempt(text.offset(), [&] { all.push_back(parse(*text.as<std::string>())); });
    }
    return all;
}

void KeyReader::idle(const Words& keys, std::string_view why, std::string_view hint) {
    for (const std::string& key : keys) {
        const auto is_that_key = [&](const IdleKey& known) { return known.key == key; };
        if (has(key) && std::none_of(idle_.begin(), idle_.end(), is_that_key))
            idle_.push_back({.key = key, .why = std::string(why), .hint = std::string(hint)});
    }
}

void KeyReader::warn_of_idle_keys() const {
    Source& source = fields_.source();
    for (const IdleKey& idle : idle_)
        if (!source.is_lent(at(idle.key)))
            source.warn(at(idle.key), format_text("\"{}\" has no effect {}", idle.key, idle.why), idle.hint);
}

std::string parse_name(std::string_view name) {
    return panel::parse_target_word(name, "name");
}

std::string parse_path(std::string_view text) {
    std::string path(text);
    if (trim(path).empty() || path.find('\0') != std::string::npos)
        throw bad_input(format_text("{} is not a file name", quote(text)), "name a file, from the layout's folder");
    std::replace(path.begin(), path.end(), '\\', '/');
    return path;
}

Bytes parse_hex(std::string_view text) {
    auto bytes = from_hex(text);
    if (!bytes)
        throw bad_input(format_text("{} is not hex", quote(text)),
                        "write two digits, 0 to 9 and A to F, for each byte");
    return std::move(*bytes);
}

std::optional<Rgba> parse_background(std::string_view text) {
    const std::string word = lower_case(trim(text));
    if (word == "none" || word == "transparent")
        return std::nullopt;
    return parse_color(text);
}

} // namespace idisp::layout
