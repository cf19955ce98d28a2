#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/types.hpp"

#include <map>

namespace idisp::driver {

/// An array in flash.
class CTable {
public:
    /// `filler` is its only row if it gets none, since C has no empty arrays.
    CTable(std::string type, std::string name, std::string filler)
        : type_(std::move(type)), name_(std::move(name)), filler_(std::move(filler)) {}

    /// Returns the row's number.
    int add(std::string row);
    /// The same, but an equal row that is there already is used again. Throws if the number would not fit in a byte.
    int share(const std::string& row);
    [[nodiscard]] int size() const { return count_of(rows_); }
    [[nodiscard]] std::string text() const;

private:
    std::string type_;
    std::string name_;
    std::string filler_;
    Words rows_;
};

/// A struct's initialiser. The members must be in the order in which the engine declares them.
std::string c_struct(const std::vector<std::int64_t>& members);

/// A position in `Texts`.
enum class TextAt : std::uint16_t {};

/// All of a driver's texts and other runs of bytes, each once.
class Texts {
public:
    Texts() { add_text({}); }

    TextAt add_bytes(const Bytes& bytes);
    /// Stores the text with its length in front.
    TextAt add_text(ByteView text);
    /// A list in which the engine looks up words, in any letter case. An empty list is at position 0.
    TextAt add_words(const std::vector<std::pair<std::string, int>>& meanings);
    [[nodiscard]] std::string text() const;

private:
    std::map<Bytes, TextAt> known_;
    Words lines_;
    std::size_t size_ = 0;
};

/// `#define USES_NAME 1` or `0`.
std::string c_switch(std::string_view name, bool is_on);

/// The error for a layout that has more of something than a driver can count.
Error too_many(std::string_view what, int most);

} // namespace idisp::driver
