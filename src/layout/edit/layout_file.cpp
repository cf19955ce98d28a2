#include "idisp/layout/edit/layout_file.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {
namespace {

/// The images and fonts that the objects name, whether in their own keys or through a style or a parameter.
std::set<std::string> file_names_in(const Document& document) {
    std::set<std::string> names;
    document.outline().for_each([&](const Outline& node) {
        for (const JsonMember& member : node.keys.members()) {
            if (!member.key.ends_with("image") && member.key != "font")
                continue;
            const auto* list = member.value.as<Json::Array>();
            const std::span<const Json> values = list != nullptr ? std::span(*list) : std::span(&member.value, 1);
            for (const Json& value : values) {
                const auto* name = value.as<std::string>();
                names.insert(name != nullptr ? *name : to_text(value));
            }
        }
    });
    return names;
}

/// Whether the file is in the folder once every link is followed. Links cannot be followed past a missing folder, and a
/// ".." could lead back out of that, so a name with ".." never counts as inside.
bool is_inside(const os::Path& folder, const std::string& name) {
    if (contains("/" + name + "/", "/../"))
        return false;
    const os::Path base = os::absolute_path(os::join_path(folder, "."));
    const os::Path file = os::absolute_path(os::join_path(base, name));
    return file.starts_with(base.ends_with('/') ? base : base + "/");
}

/// This must run before the new layout is compiled, or its errors would give away something about the files outside.
void refuse_new_files_outside(const os::Path& folder, const Document& before, const Document& after) {
    const std::set<std::string> known = file_names_in(before);
    for (const std::string& name : file_names_in(after)) {
        if (known.contains(name))
            continue;
        const std::string path = parse_path(name);
        const std::string collection = path.substr(0, path.rfind('#')); // as in fonts.ttc#2
        if (!is_inside(folder, path) || !is_inside(folder, collection))
            throw bad_input(format_text("{} is outside the layout's folder", quote(name)),
                            "copy it into that folder, or name it in a text editor");
    }
}

void forget_oldest(std::deque<Bytes>& versions) {
    constexpr std::size_t most_versions = 1000;
    constexpr std::size_t most_bytes = std::size_t{64} << 20;
    while (versions.size() > most_versions || versions.size() * versions.back().size() > most_bytes)
        versions.pop_front();
}

} // namespace

LayoutFile::LayoutFile(const os::Path& path, const intelligent::Firmware* firmware)
    : output_(path, os::Purpose::editing), firmware_(firmware) {
    if (!os::is_plain_file(path))
        throw bad_input(format_text("{} is no file that can be edited", os::input_name(path)),
                        "name a layout; `idisp config init` writes one to start from");
}

Bytes LayoutFile::bytes_on_disk() const {
    return os::read_file(output_.path(), max_json_bytes, os::Purpose::editing);
}

LayoutFile::Version LayoutFile::compile_version(Bytes bytes, std::vector<os::Path>& inputs) const {
    Source source(output_.path(), bytes);
    Compiled compiled = compile(source, folder(), {.firmware = firmware_, .images = &inputs});
    return {.bytes = std::move(bytes),
            .document = Document(source.text()),
            .compiled = std::move(compiled),
            .inputs = inputs};
}

const Compiled& LayoutFile::read(std::vector<os::Path>& inputs) {
    Bytes bytes = bytes_on_disk();
    const bool is_known = current_ && bytes == current_->bytes;
    const bool is_compiled_already = was_just_saved_ && is_known;
    was_just_saved_ = false;
    if (is_compiled_already) {
        inputs = current().inputs;
        return current().compiled;
    }
    current_ = compile_version(std::move(bytes), inputs);
    ++revision_;
    if (!is_known) {
        earlier_.clear();
        undone_.clear();
    }
    return current().compiled;
}

const LayoutFile::Version& LayoutFile::current() const {
    if (!current_)
        throw bad_input("the layout has errors", "mend them in a text editor first");
    return *current_;
}

void LayoutFile::refuse_if_changed_elsewhere() const {
    if (bytes_on_disk() != current().bytes)
        throw bad_input("the file has been changed in another program, so this change was not made",
                        "if that has left errors, mend them there; then try again");
}

Bytes LayoutFile::save(Bytes bytes) {
    refuse_if_changed_elsewhere();
    if (!os::is_writable(output_.path()))
        throw bad_input(output_.path() + " is read-only", "allow writing to it");
    if (bytes.size() > max_json_bytes)
        throw os::too_large(output_.path(), max_json_bytes);
    std::vector<os::Path> inputs;
    Version version = compile_version(std::move(bytes), inputs);
    os::OutputFile file(output_);
    file.write(version.bytes);
    file.sync();
    refuse_if_changed_elsewhere(); // compiling takes long enough for somebody to save
    file.commit();

    Bytes replaced = current().bytes;
    current_ = std::move(version);
    was_just_saved_ = true;
    ++revision_;
    return replaced;
}

void LayoutFile::change_to(const Document& edited) {
    if (edited.text() == current().document.text())
        return;
    refuse_new_files_outside(folder(), current().document, edited);
    Bytes replaced = save(file_with_text(current().bytes, edited.text()));
    earlier_.push_back(std::move(replaced));
    forget_oldest(earlier_);
    undone_.clear();
}

void LayoutFile::step(std::deque<Bytes>& from, std::deque<Bytes>& to) {
    if (from.empty())
        return;
    to.push_back(save(from.back()));
    from.pop_back();
}

void LayoutFile::undo() {
    step(earlier_, undone_);
}

void LayoutFile::redo() {
    step(undone_, earlier_);
}

} // namespace idisp::layout
