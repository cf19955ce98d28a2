// stb_image inflates whatever is there, and slowly. So zlib inflates the data, and stb_image gets a plain PNG with only
// what makes the pixels. A large picture goes through in strips, which keeps both cores busy and needs little memory.
#include "idisp/image/png.hpp"
#include "idisp/image/resize.hpp"
#include "idisp/os/parallel.hpp"

#include <stb_image.h>
#include <zlib.h>

#include <memory>

namespace idisp::png {
namespace {

/// The most that an uncompressed block of deflate holds.
constexpr std::size_t stored_block = 65535;
constexpr int pixels_a_strip = 1 << 18;

/// Each row of each interlacing pass has a filter byte in front.
std::size_t inflated_size(const Header& header, Size size) {
    constexpr std::array<Rect, 7> passes{
        {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}};
    constexpr std::array<Rect, 1> plain{{{0, 0, 1, 1}}};
    std::int64_t bytes = 0;
    for (const Rect& pass : header.interlaced() ? std::span<const Rect>(passes) : std::span<const Rect>(plain))
        if (const std::int64_t columns = divide_up(size.width - pass.x, pass.width); columns > 0)
            bytes += (1 + divide_up<std::int64_t>(columns * header.bits_a_pixel(), 8)) *
                     divide_up(size.height - pass.y, pass.height);
    return static_cast<std::size_t>(bytes);
}

class Inflater {
public:
    explicit Inflater(const std::vector<ByteView>& parts) : parts_(parts), result_(inflateInit(&stream_)) {}
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;
    ~Inflater() { inflateEnd(&stream_); }

    /// Appends the next bytes. Memory is taken as they come, as a small file can claim a huge size.
    void append_to(Bytes& rows, std::size_t count) {
        for (std::size_t left = count; left > 0;) {
            const std::size_t wanted = std::min(left, stored_block);
            rows.resize(rows.size() + wanted);
            if (read(std::span(rows).last(wanted)) < wanted)
                throw damaged("PNG", "it has too little data for its size");
            left -= wanted;
        }
        taken_ += count;
    }

    /// Reads on to the checksum. Some programs write a little more than is needed.
    void finish() {
        const std::size_t most_spare = std::min<std::size_t>(taken_, std::size_t{6} << 20) * 10 + stored_block;
        std::array<std::uint8_t, 4096> block{};
        for (std::size_t spare = 0; result_ == Z_OK;) {
            spare += read(block);
            if (spare > most_spare)
                throw damaged("PNG", "it holds far more data than its size needs");
        }
    }

private:
    /// Fills `out`, unless the data ends first.
    std::size_t read(std::span<std::uint8_t> out) {
        stream_.next_out = out.data();
        stream_.avail_out = static_cast<uInt>(out.size());
        while (result_ == Z_OK && stream_.avail_out > 0) {
            for (; stream_.avail_in == 0 && !parts_.empty(); parts_ = parts_.subspan(1)) {
                stream_.next_in = parts_.front().data();
                stream_.avail_in = static_cast<uInt>(parts_.front().size());
            }
            result_ = inflate(&stream_, Z_NO_FLUSH);
        }
        if (result_ != Z_OK && result_ != Z_STREAM_END && result_ != Z_BUF_ERROR)
            throw damaged("PNG", "its compressed pixels are corrupt");
        return out.size() - stream_.avail_out;
    }

    std::span<const ByteView> parts_;
    z_stream stream_{};
    int result_;
    std::size_t taken_ = 0;
};

/// A PNG with these rows, which are not compressed. The checksums are left at zero, as stb_image does not read them.
Bytes plain_png(const Header& header, Size size, ByteView rows) {
    Bytes file = to_bytes(signature);
    const auto add_chunk = [&](std::string_view type, ByteView body) {
        append_number(file, body.size(), 4, ByteOrder::big);
        append(file, as_bytes(type));
        append(file, body);
        append_number(file, 0, 4, ByteOrder::big);
    };
    Bytes fields;
    append_number(fields, static_cast<std::uint64_t>(size.width), 4, ByteOrder::big);
    append_number(fields, static_cast<std::uint64_t>(size.height), 4, ByteOrder::big);
    append(fields, header.fields.subspan(8));
    add_chunk("IHDR", fields);
    if (header.color_type() == ColorType::palette) {
        if (header.palette.empty())
            throw damaged("PNG", "it has no palette");
        Bytes palette = to_bytes(header.palette);
        palette.resize(std::size_t{3} * 256); // colours past its end are black, as in browsers
        add_chunk("PLTE", palette);
    }
    if (!header.transparency.empty())
        add_chunk("tRNS", header.transparency);

    const std::size_t length = 2 + rows.size() + 5 * divide_up(rows.size(), stored_block) + 4;
    file.reserve(file.size() + length + 24);
    append_number(file, length, 4, ByteOrder::big);
    append(file, as_bytes("IDAT\x78\x01"));
    while (!rows.empty()) {
        const std::size_t count = std::min(rows.size(), stored_block);
        const bool is_last = count == rows.size();
        file.push_back(is_last ? 1 : 0);
        append_number(file, count, 2, ByteOrder::little);
        append_number(file, ~count, 2, ByteOrder::little);
        append(file, rows.first(count));
        rows = rows.subspan(count);
    }
    append_number(file, 0, 8, ByteOrder::big);
    add_chunk("IEND", {});
    return file;
}

/// The picture without its first `skipped` rows.
Image decode_with_stb(Bytes file, int skipped = 0) {
    Size size;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_memory(file.data(), count_of(file), &size.width, &size.height, nullptr, 4), stbi_image_free);
    if (!pixels) {
        const char* reason = stbi_failure_reason();
        throw damaged("PNG", reason != nullptr && *reason != '\0' ? reason : "its pixels cannot be decoded");
    }
    file = Bytes();
    const std::span all(reinterpret_cast<const Rgba*>(pixels.get()), static_cast<std::size_t>(size.area()));
    const std::span kept = all.subspan(static_cast<std::size_t>(skipped) * static_cast<std::size_t>(size.width));
    return {{size.width, size.height - skipped}, std::vector<Rgba>(kept.begin(), kept.end())};
}

/// A row is stored as its difference from the row above, so a strip needs the last row of the one before. That can be
/// worked back from its pixels only if these have all of its bits.
bool suits_strips(const Header& header) {
    const bool has_bytes = header.fields[8] == 8 && header.color_type() != ColorType::palette;
    return has_bytes && !header.interlaced() && header.size().area() > std::int64_t{4} * pixels_a_strip;
}

/// Writes the strip's last row over the first of `rows`, as the file would have it with no filter.
void carry_last_row(const Image& strip, ColorType type, Bytes& rows) {
    const bool has_color = type == ColorType::rgb || type == ColorType::rgb_alpha;
    const bool has_alpha = type == ColorType::grey_alpha || type == ColorType::rgb_alpha;
    auto out = rows.begin() + 1;
    for (const Rgba pixel : strip.pixels().last(static_cast<std::size_t>(strip.width()))) {
        *out++ = pixel.r;
        if (has_color) {
            *out++ = pixel.g;
            *out++ = pixel.b;
        }
        if (has_alpha)
            *out++ = pixel.a;
    }
}

/// In each step, one strip is inflated, the one before it is decoded, and the one before that goes to the sink.
void decode_strips(const Header& header, const std::vector<ByteView>& data,
                   const std::function<void(const Image&)>& sink) {
    const Size size = header.size();
    const std::size_t row_bytes = inflated_size(header, {size.width, 1});
    const int rows_a_strip = std::max(1, pixels_a_strip / size.width);
    Inflater inflater(data);
    Bytes inflated; // with room for the row above in front
    Image decoded;
    for (int rows_left = size.height; rows_left > 0 || !inflated.empty() || decoded.height() > 0;) {
        const int rows = std::min(rows_left, rows_a_strip);
        Bytes next_inflated(rows > 0 ? row_bytes : 0);
        Image next_decoded;
        const auto inflate_strip = [&] {
            next_inflated.reserve(row_bytes * static_cast<std::size_t>(rows + 1));
            inflater.append_to(next_inflated, row_bytes * static_cast<std::size_t>(rows));
        };
        const auto decode_strip = [&] {
            if (inflated.empty())
                return;
            if (decoded.height() > 0)
                carry_last_row(decoded, header.color_type(), inflated);
            const Size strip{size.width, static_cast<int>(inflated.size() / row_bytes)};
            next_decoded = decode_with_stb(plain_png(header, strip, inflated), 1);
        };
        const std::array<std::function<void()>, 3> stages{inflate_strip, decode_strip, [&] { sink(decoded); }};
        os::for_each_index(stages.size(), os::processor_count(), [&](std::size_t stage) { stages.at(stage)(); });
        inflated = std::move(next_inflated);
        decoded = std::move(next_decoded);
        rows_left -= rows;
    }
    inflater.finish();
}

/// A key and an ignored alpha apply to the pixels as they are in the file, and turning the picture swaps its sides.
bool may_shrink_at_once(const Header& header, const ImageOptions& options) {
    return !options.key && options.alpha_threshold != 0 && header.orientation == Orientation::top_left;
}

} // namespace

Image decode_pixels(const Header& header, Size size, const std::vector<ByteView>& data) {
    Inflater inflater(data);
    Bytes rows;
    rows.reserve(inflated_size(header, size));
    inflater.append_to(rows, inflated_size(header, size));
    inflater.finish();
    Bytes file = plain_png(header, size, rows);
    rows = Bytes();
    return decode_with_stb(std::move(file));
}

Image decode_still(const Header& header, const std::vector<ByteView>& data, const ImageOptions& options) {
    const Size size = header.size();
    if (!suits_strips(header))
        return decode_pixels(header, size, data);
    const Scaling scaling = scaling_before_rotation(size, options);
    if (may_shrink_at_once(header, options) && scaling.size.height < scaling.kept.height) {
        Resizer resizer(scaling.kept, scaling.size, scaling.size);
        decode_strips(header, data, [&](const Image& strip) { resizer.add(strip); });
        return std::move(resizer).result();
    }
    std::vector<Rgba> pixels;
    pixels.reserve(static_cast<std::size_t>(size.area()));
    decode_strips(header, data, [&](const Image& strip) {
        pixels.insert(pixels.end(), strip.pixels().begin(), strip.pixels().end());
    });
    return {size, std::move(pixels)};
}

} // namespace idisp::png
