#include "idisp/layout/read/key_reader.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/layout/expand/expand.hpp"
#include "idisp/layout/model.hpp"
#include "idisp/layout/symbols.hpp"

#include <set>
#include <utility>

namespace idisp::layout {
namespace {

std::optional<Bitmap> read_bitmap(Source& source, const Json& json) {
    const Fields fields(source, json, "a bitmap");
    fields.allow(bitmap_key_names);
    for (const std::string& key : bitmap_key_names)
        fields.require(key);
    const auto width = fields.integer("width", 1, 65535);
    const auto height = fields.integer("height", 1, 65535);
    const auto pixels = fields.parsed("pixels", parse_hex);
    if (!width || !height || !pixels)
        return std::nullopt;
    const Size size{*width, *height};
    if (std::ssize(*pixels) != 2 * size.area()) {
        source.error(fields.at("pixels"),
                     format_text("a {} bitmap needs {} hex digits, but there are {}", to_text(size), 4 * size.area(),
                                 2 * pixels->size()),
                     "correct the pixels or the size");
        return std::nullopt;
    }
    return Bitmap(size, decode_raw(*pixels));
}

Page read_page(const Fields& fields, const Theme& theme, std::set<std::string>& names) {
    fields.allow(screen_key_names);
    Page page;
    page.at = fields.at();
    page.name = fields.parsed("name", parse_name).value_or("");
    page.background = fields.parsed("background", parse_background).value_or(theme.screen);
    if (!page.name.empty() && !names.insert(page.name).second)
        fields.source().error(fields.at("name"), format_text("two screens are called {}", quote(page.name)),
                              "rename one");
    return page;
}

void add_members(Page& page) {
    for (const Item& item : std::exchange(page.items, {})) {
        page.items.push_back(item);
        for (Item& member : item.broken || item.data ? std::vector<Item>() : item.details->members(item))
            page.items.push_back(std::move(member));
    }
}

} // namespace

intelligent::ObjectId IdPool::take() {
    while (next_ < used_.size() && used_[next_])
        ++next_;
    return static_cast<intelligent::ObjectId>(next_++);
}

intelligent::ObjectId Layout::passing_id() const {
    std::set<int> used;
    for (const Page& page : screens)
        for (const Item& item : page.items)
            used.insert(number_of(item.id));
    int id = 9999; // far above the ids that are handed out from 0, so editing a layout does not move it
    while (used.contains(id))
        id = (id + 65535) % 65536;
    return static_cast<intelligent::ObjectId>(id);
}

std::string Layout::describe_screen(std::size_t screen) const {
    return layout::describe_screen(screens.at(screen).name, screen);
}

bool Layout::is_only_drawn(std::optional<int> target, std::size_t screen, const intelligent::Firmware& on) const {
    return on.ignores_targets && target == static_cast<int>(screen) && screens.size() > 1;
}

Layout read_layout(Source& source) {
    const auto [json, theme] = expand(source, parse_json(source));
    const Fields top(source, json, "a layout");
    top.allow(layout_key_names);
    top.require("screens");

    Layout layout;
    layout.theme = theme;
    layout.identity = panel::read_identity(top);
    layout.firmware = top.parsed("firmware", [](std::string_view name) { return &intelligent::find_firmware(name); })
                          .value_or(nullptr);
    for (const Json& bitmap : top.list("bitmaps"))
        layout.bitmaps.push_back(read_bitmap(source, bitmap).value_or(Bitmap({1, 1})));

    std::span<const Json> screens = top.list("screens");
    if (top["screens"].as<Json::Array>() != nullptr && screens.empty())
        source.error(top.at("screens"), "a layout needs at least one screen", R"(add { "objects": [] })");
    if (count_of(screens) > intelligent::screen_sectors) {
        source.error(screens[intelligent::screen_sectors].offset(),
                     format_text("there are {} screens, and a display stores at most {}", screens.size(),
                                 intelligent::screen_sectors),
                     "use fewer screens");
        screens = screens.first(intelligent::screen_sectors);
    }

    std::vector<Fields> fields;
    std::set<std::string> names;
    for (const Json& screen : screens) // all names first, for targets that point forwards
        layout.screens.push_back(read_page(fields.emplace_back(source, screen, "a screen"), theme, names));
    Words screen_names;
    for (const Page& page : layout.screens)
        screen_names.push_back(page.name);
    for (std::size_t i = 0; i < fields.size(); ++i)
        for (const Json& object : fields[i].list("objects"))
            if (const auto item = read_item(source, object, {theme, screen_names, i}))
                layout.screens[i].items.push_back(*item);

    fit_grooves(layout, source);
    for (Page& page : layout.screens)
        add_members(page);
    link_actions(layout, source);
    assign_ids(layout, source);
    return layout;
}

} // namespace idisp::layout
