#pragma once

#include "idisp/layout/compile.hpp"
#include "idisp/layout/edit/document.hpp"
#include "idisp/os/files.hpp"

#include <deque>

namespace idisp::layout {

/// A layout's file while it is being edited, here and perhaps in a text editor too. This is the only code that writes
/// it, and it writes nothing else.
class LayoutFile {
public:
    /// The file as it was when it last compiled.
    struct Version {
        Bytes bytes;
        Document document;
        Compiled compiled;
        std::vector<os::Path> inputs; ///< Its images and fonts.
    };

    /// `firmware` overrides the layout's. Throws if the path is no plain file.
    LayoutFile(const os::Path& path, const intelligent::Firmware* firmware);

    /// Call it whenever the file or one of its inputs has been saved. Throws if the layout has errors, and `inputs`
    /// then still gets those that were found. If somebody else has changed the file, nothing can be undone any more.
    const Compiled& read(std::vector<os::Path>& inputs);

    [[nodiscard]] os::Path folder() const { return os::folder_of(output_.path()); }
    /// Throws if it has never compiled.
    [[nodiscard]] const Version& current() const;
    /// Goes up with each new version.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }
    [[nodiscard]] bool can_undo() const { return !earlier_.empty(); }
    [[nodiscard]] bool can_redo() const { return !undone_.empty(); }

    /// These throw and leave the file alone if the layout would have an error, or if the file is no longer the current
    /// version. A change may not name a file outside the layout's folder either, unless the layout did so already.
    void change_to(const Document& edited);
    void undo();
    void redo();

private:
    [[nodiscard]] Bytes bytes_on_disk() const;
    [[nodiscard]] Version compile_version(Bytes bytes, std::vector<os::Path>& inputs) const;
    void refuse_if_changed_elsewhere() const;
    /// Returns the bytes that it has replaced.
    Bytes save(Bytes bytes);
    void step(std::deque<Bytes>& from, std::deque<Bytes>& to);

    os::Output output_;
    const intelligent::Firmware* firmware_;
    std::optional<Version> current_;
    bool was_just_saved_ = false; ///< So the next `read` need not compile it again.
    std::uint64_t revision_ = 0;
    std::deque<Bytes> earlier_;
    std::deque<Bytes> undone_;
};

} // namespace idisp::layout
