// An SVG reaches rsvg-convert through a pipe, so it can open no other file. It leaves out what it cannot get and says
// nothing, so the references are looked for here. The file is known to be well-formed, as it has been drawn.
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/formats.hpp"

namespace idisp {
namespace {

/// Takes the text up to `end` off the front, and `end` too.
std::string_view take_until(std::string_view& text, std::string_view end) {
    const std::string_view taken = text.substr(0, text.find(end));
    text.remove_prefix(std::min(text.size(), taken.size() + end.size()));
    return taken;
}

/// Takes off the front everything up to and with `start`. False if there is none.
bool skip_past(std::string_view& text, std::string_view start) {
    const std::size_t at = text.find(start);
    if (at != std::string_view::npos)
        text.remove_prefix(at + start.size());
    return at != std::string_view::npos;
}

/// "href" for "xlink:href".
std::string_view local_name(std::string_view name) {
    return name.substr(name.rfind(':') + 1);
}

class Needs {
public:
    void read(std::string_view svg) {
        while (skip_past(svg, "<")) {
            if (svg.starts_with("!--"))
                take_until(svg, "-->");
            else if (svg.starts_with("![CDATA["))
                take_until(svg, "]]>");
            else if (!svg.starts_with('/') && !svg.starts_with('!'))
                read_tag(svg);
        }
    }

    [[nodiscard]] Words messages() const {
        Words all;
        if (!file_.empty())
            all.push_back(format_text("the SVG needs {}, which is not read; put that into the SVG", quote(file_)));
        if (needs_style_sheet_)
            all.emplace_back("the SVG needs a style sheet, which is not read; put its rules into a <style>");
        if (uses_variables_)
            all.emplace_back("the SVG uses var(), which is not understood; write the values out");
        return all;
    }

private:
    void read_tag(std::string_view& svg) {
        const std::string_view element = local_name(svg.substr(0, svg.find_first_of(" \t\r\n/>")));
        const bool links_style_sheet = element == "?xml-stylesheet" || element == "link";
        for (std::size_t at = svg.find_first_of("\"'>"); at != std::string_view::npos; at = svg.find_first_of("\"'>")) {
            const std::string_view before = svg.substr(0, at);
            const std::string_view mark = svg.substr(at, 1);
            svg.remove_prefix(at + 1);
            if (mark == ">") {
                if (element == "style" && !before.ends_with('/'))
                    read_css(take_until(svg, "</"));
                return;
            }
            const std::string_view assigned = trim(before.substr(0, before.rfind('=')));
            const std::string_view name = assigned.substr(assigned.find_last_of(" \t\r\n") + 1);
            const std::string_view value = take_until(svg, mark);
            if (local_name(name) == "href" && links_style_sheet)
                needs_style_sheet_ = needs_style_sheet_ || !stays_inside(value);
            else if (local_name(name) == "href" && element != "a" && element != "script")
                follow(value);
            else if (!contains(name, ":") && !name.starts_with("data-") && !name.starts_with("aria-"))
                read_css(value);
        }
    }

    void read_css(std::string_view css) {
        while (!css.empty()) {
            std::string_view code = take_until(css, "/*");
            take_until(css, "*/");
            const bool imports = contains(code, "@import");
            needs_style_sheet_ = needs_style_sheet_ || imports;
            uses_variables_ = uses_variables_ || contains(code, "var(");
            while (!imports && skip_past(code, "url("))
                follow(take_until(code, ")"));
        }
    }

    static bool stays_inside(std::string_view address) {
        return address.empty() || address.starts_with('#') || lower_case(address.substr(0, 5)) == "data:";
    }

    void follow(std::string_view address) {
        address = trim(address);
        for (const std::string_view mark : {"\"", "'", "&quot;", "&apos;"})
            if (address.starts_with(mark) && address.ends_with(mark) && address.size() >= 2 * mark.size())
                address = address.substr(mark.size(), address.size() - 2 * mark.size());
        if (file_.empty() && !stays_inside(address))
            file_ = address.substr(0, address.find('#'));
    }

    std::string file_; ///< The first other file that it names.
    bool needs_style_sheet_ = false;
    bool uses_variables_ = false;
};

} // namespace

Words unmet_svg_needs(std::string_view svg) {
    Needs needs;
    needs.read(svg);
    return needs.messages();
}

} // namespace idisp
