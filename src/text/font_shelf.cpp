#include "idisp/text/font_shelf.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

namespace idisp::text {
namespace {

/// Each holds its whole file.
constexpr std::size_t most_open_fonts = 16;

bool looks_like_file(const std::string& name) {
    const Words suffixes{".ttf", ".ttc", ".otf", ".otc", ".woff", ".woff2", ".pfb", ".otb", ".bdf", ".pcf", ".pcf.gz"};
    return contains(name, "/") || has_suffix(name, suffixes);
}

bool is_file(const os::Path& path) {
    return os::exists(path) && !os::is_folder(path);
}

} // namespace

FontFile FontShelf::find(const std::string& name, std::optional<Weight> weight) {
    const std::pair key(name, weight);
    if (const auto known = found_.find(key); known != found_.end())
        return known->second;
    const FontFile file = look_up(name, weight);
    open(file);
    return found_[key] = file;
}

FontFile FontShelf::look_up(const std::string& name, std::optional<Weight> weight) {
    const auto path_of = [&](const std::string& file) { return os::join_path(folder_, file == "-" ? "./-" : file); };
    const std::size_t mark = name.rfind('#');
    const bool chooses = mark != std::string::npos && !is_file(path_of(name)) && looks_like_file(name.substr(0, mark));
    const std::string file_name = chooses ? name.substr(0, mark) : name;

    FontFile file{.path = path_of(file_name), .weight = weight.value_or(Weight::regular)};
    if (!looks_like_file(file_name) && !is_file(file.path)) {
        if (!installed_)
            installed_.emplace();
        file = installed_->find(name, weight);
    }
    if (std::find(files_.begin(), files_.end(), file.path) == files_.end())
        files_.push_back(file.path);
    if (chooses)
        file.index = index_in(file, name.substr(mark + 1));
    return file;
}

int FontShelf::index_in(const FontFile& collection, const std::string& choice) {
    const Words names = open(collection)->names_in_file();
    Words numbered;
    for (int index = 0; index < count_of(names); ++index) {
        const std::string& name = names[static_cast<std::size_t>(index)];
        for (const std::string style : {"", "regular", "book"})
            if (to_integer(choice) == index || folded_name(name) == folded_name(choice) + style)
                return index;
        numbered.push_back(format_text("{} {}", index, quote(name)));
    }
    throw bad_input(format_text("{} has no font {}", collection.path, quote(choice)),
                    "give a number or a name: " + join(numbered, ", "));
}

std::shared_ptr<Typeface> FontShelf::open(const FontFile& file) {
    FontFile key = file;
    if (const os::Path real = os::real_path(file.path); !real.empty())
        key.path = real;
    if (const auto known = open_.find(key); known != open_.end())
        return known->second;
    auto face = std::make_shared<Typeface>(file);
    if (open_.size() == most_open_fonts)
        open_.clear();
    return open_[key] = std::move(face);
}

} // namespace idisp::text
