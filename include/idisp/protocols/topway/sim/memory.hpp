#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/base/json.hpp"

#include <map>

namespace idisp::sim::topway {

/// What a TOPWAY keeps until it is reset. A function that returns false, or no value, was given a wrong address or
/// count, and has changed nothing.
class Memory {
public:
    /// These three are for `count` variables of one width, side by side. A text ends at its first NUL.
    bool fill(std::uint32_t address, std::size_t width, std::size_t count, ByteView value);
    bool write(std::uint32_t address, std::size_t count, ByteView values);
    [[nodiscard]] std::optional<Bytes> read(std::uint32_t address, std::size_t width, std::size_t count) const;

    bool write_graph(std::uint32_t address, ByteView points);
    /// The graph keeps its length, so its oldest point is dropped.
    bool append_to_graph(std::uint32_t address, std::size_t length, ByteView point);

    bool write_register(std::uint32_t address, std::uint8_t value);
    [[nodiscard]] std::optional<Bytes> read_register(std::uint32_t address) const;

    /// Only its length is kept, as there is no screen to draw it on.
    bool note_bitmap(std::uint32_t address, std::size_t length);

    /// Adds `values`, `texts` and `graphs`, and `registers` and `bitmaps` if there are any.
    void describe(Json& state, const Charset& charset) const;

private:
    std::map<std::uint32_t, Bytes> variables_;
    std::map<std::uint32_t, std::int16_t> points_;
    std::map<std::uint32_t, std::size_t> graph_lengths_;
    std::map<std::uint32_t, std::uint8_t> registers_;
    std::map<std::uint32_t, std::size_t> bitmap_lengths_;
};

/// The flash that a program may use, which a reset leaves alone.
class UserFlash {
public:
    bool write(std::uint32_t address, ByteView bytes);
    [[nodiscard]] std::optional<Bytes> read(std::uint32_t address, std::size_t length) const;
    /// Adds `user_flash`, the bytes of each write in hex, if there has been one.
    void describe(Json& state) const;

private:
    Bytes bytes_ = Bytes(0x40000, 0xFF);
    std::map<std::uint32_t, std::size_t> written_;
};

} // namespace idisp::sim::topway
