#include "idisp/base/words.hpp"
#include "idisp/image/formats.hpp"

#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>

#include <jerror.h>

namespace idisp {
namespace {

/// libjpeg reports an error by calling a function that must not return. So `attempt` sets a place to jump back to, and
/// the steps that it runs keep everything that needs destroying in this object.
class JpegReader {
public:
    JpegReader() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = give_up;
        errors_.emit_message = hear_warning;
        progress_.progress_monitor = limit_scans;
        attempt([this] { jpeg_create_decompress(&jpeg_); });
        jpeg_.progress = &progress_;
    }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

    Image read(ByteView file, const Decoding& decoding) {
        attempt([&] {
            jpeg_mem_src(&jpeg_, file.data(), file.size());
            jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, 0xFFFF);
            jpeg_read_header(&jpeg_, TRUE);
        });
        const Orientation turn = orientation();
        const bool cmyk = jpeg_.num_components == 4;
        jpeg_.out_color_space = cmyk ? JCS_CMYK : JCS_RGB;
        jpeg_.scale_num = 1;
        jpeg_.scale_denom = reduction(decoding.options, turn);
        attempt([this] { jpeg_start_decompress(&jpeg_); });

        const Size size = checked_size(jpeg_.output_width, jpeg_.output_height);
        std::vector<Rgba> pixels;
        pixels.reserve(static_cast<std::size_t>(size.area()));
        Bytes row(std::size_t{jpeg_.output_width} * (cmyk ? 4 : 3));
        for (int y = 0; y < size.height; ++y) {
            JSAMPROW start = row.data();
            attempt([&] { jpeg_read_scanlines(&jpeg_, &start, 1); });
            for (std::size_t at = 0; at < row.size(); at += cmyk ? 4 : 3)
                pixels.push_back(cmyk ? from_inks(&row[at]) : Rgba{row[at], row[at + 1], row[at + 2], 255});
        }
        if (ended_early_ && !has_all_scans())
            throw damaged("JPEG", "the file is cut short");
        if (ended_early_)
            decoding.warn({.message = "the JPEG has no end marker, but all of its pixels are there"});
        return turn_upright({size, std::move(pixels)}, turn);
    }

private:
    template <typename Step>
    void attempt(const Step& step) {
        if (setjmp(escape_) != 0)
            throw failure();
        step();
    }

    [[nodiscard]] Error failure() {
        const int code = errors_.msg_code;
        if (ended_early_)
            return damaged("JPEG", "the file is cut short");
        if (code == JERR_SOF_UNSUPPORTED || code == JERR_BAD_PRECISION || code == JERR_CONVERSION_NOTIMPL)
            return bad_input("a lossless or 12-bit JPEG cannot be read", "export it as PNG");
        if (jpeg_.input_scan_number > most_scans)
            return damaged("JPEG", "it has hundreds of scans");
        std::array<char, JMSG_LENGTH_MAX> message{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), message.data());
        return damaged("JPEG", message.data());
    }

    static JpegReader& reader_of(j_common_ptr jpeg) { return *static_cast<JpegReader*>(jpeg->client_data); }

    [[noreturn]] static void give_up(j_common_ptr jpeg) { std::longjmp(reader_of(jpeg).escape_, 1); }

    /// libjpeg only warns of missing or garbled data, and goes on with grey.
    static void hear_warning(j_common_ptr jpeg, int level) {
        const int code = jpeg->err->msg_code;
        const bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL ||
                              code == JWRN_ADOBE_XFORM;
        if (code == JWRN_JPEG_EOF)
            reader_of(jpeg).ended_early_ = true;
        else if (level < 0 && !harmless)
            give_up(jpeg);
    }

    /// Each scan passes over the whole picture, so a small file with thousands would take minutes.
    static void limit_scans(j_common_ptr jpeg) {
        if (reader_of(jpeg).jpeg_.input_scan_number > most_scans)
            give_up(jpeg);
    }

    [[nodiscard]] Orientation orientation() const {
        for (jpeg_saved_marker_ptr marker = jpeg_.marker_list; marker != nullptr; marker = marker->next)
            if (const ByteView body(marker->data, marker->data_length); as_text(body).starts_with("Exif"))
                return exif_orientation(body);
        return Orientation::top_left;
    }

    /// libjpeg can decode at a half, a quarter or an eighth of the size. Twice the size that is needed is kept, so that
    /// the result is as sharp as from the whole picture. A key colour has to meet the pixels as they are.
    [[nodiscard]] unsigned reduction(const ImageOptions& options, Orientation turn) const {
        Size size = checked_size(jpeg_.image_width, jpeg_.image_height);
        if (turn >= Orientation::left_top)
            std::swap(size.width, size.height);
        const Size needed = options.key ? size : scaled_size(size, options);
        const auto will_do = [&](int factor) {
            const bool is_sharp = size.width / factor / 2 >= needed.width && size.height / factor / 2 >= needed.height;
            return is_sharp && gives_same_size(size, factor, options);
        };
        int factor = 8;
        while (factor > 1 && !will_do(factor))
            factor /= 2;
        return static_cast<unsigned>(factor);
    }

    /// A file that is cut between two scans lacks a colour or its fine detail. Arithmetic coding does not show a cut.
    [[nodiscard]] bool has_all_scans() const {
        for (int i = 0; i < jpeg_.num_components; ++i) {
            const auto incomplete = [](int missing_bits) { return missing_bits != 0; };
            if (jpeg_.comp_info[i].quant_table == nullptr ||
                (jpeg_.coef_bits != nullptr &&
                 std::any_of(jpeg_.coef_bits[i], jpeg_.coef_bits[i] + DCTSIZE2, incomplete)))
                return false;
        }
        return jpeg_.arith_code == FALSE;
    }

    /// Adobe's programs, which write nearly all CMYK files, store each ink inverted.
    [[nodiscard]] Rgba from_inks(const std::uint8_t* inks) const {
        const auto paper = [&](int i) { return jpeg_.saw_Adobe_marker != FALSE ? inks[i] : 255 - inks[i]; };
        const auto channel = [&](int i) { return low_byte((paper(i) * paper(3) + 127) / 255); };
        return {channel(0), channel(1), channel(2), 255};
    }

    static constexpr int most_scans = 200;

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    std::jmp_buf escape_{};
    bool ended_early_ = false;
};

} // namespace

Image decode_jpeg(ByteView file, const Decoding& decoding) {
    return JpegReader().read(file, decoding);
}

} // namespace idisp
