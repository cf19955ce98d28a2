#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/base/json.hpp"
#include "idisp/panel/project.hpp"

#include <array>
#include <deque>
#include <map>

namespace idisp::sim::dwin {

/// The variables and the curves of a simulated DWIN. Addresses count words, and go round after the last.
class Memory {
public:
    [[nodiscard]] Bytes read(std::uint32_t address, std::size_t size) const;
    /// For what the display writes itself, which is no variable of a project.
    void store(std::uint32_t address, ByteView bytes);
    void write_variable(std::uint32_t address, ByteView bytes);

    /// Takes what follows the 5A A5 of a write to the curves.
    void add_points(ByteView blocks);
    void clear_curve(std::size_t channel) { curves_.at(channel).clear(); }

    /// Only a project knows what its variables are. So a write elsewhere is listed as all that it could be: words, a
    /// number of 32 bits, or a text.
    void describe(Json& state, const panel::Project& project, const Charset& charset) const;

private:
    struct Listing {
        std::map<std::string, std::int64_t> numbers;
        std::map<std::string, std::string> texts;
    };

    void list_guesses(std::uint32_t address, std::size_t size, const Charset& charset, Listing& listing) const;

    Bytes bytes_ = Bytes(0x20000);
    std::map<std::uint32_t, std::size_t> written_; ///< The most bytes that were written at each address.
    std::array<std::deque<std::uint16_t>, 8> curves_;
};

} // namespace idisp::sim::dwin
