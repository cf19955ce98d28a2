#pragma once

#include "idisp/layout/edit/layout_file.hpp"
#include "idisp/simulator/web/http.hpp"
#include "idisp/text/font.hpp"

namespace idisp::web {

/// Answers the requests of the page's Edit mode. They are POSTs to /edit/..., and each needs the secret.
class Editor {
public:
    /// `font` is for the pictures.
    Editor(layout::LayoutFile& file, const Font& font);

    /// New for each run.
    [[nodiscard]] const std::string& secret() const { return secret_; }
    [[nodiscard]] std::uint64_t revision() const { return file_.revision(); }
    /// Throws for a request that is wrong, or a change that is refused.
    Response answer(const Request& request);

private:
    layout::LayoutFile& file_;
    Font font_;
    std::string secret_;
};

/// The current version: its outline with each object's box, keys and warnings, and the names that keys can take.
Json describe_layout(const layout::LayoutFile& file);
/// The palette, and the keys of each type. They never change.
Json describe_types();

} // namespace idisp::web
