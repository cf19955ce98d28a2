#include "idisp/layout/compile.hpp"

#include "idisp/base/json.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/layout/check/checks.hpp"
#include "idisp/layout/fit/passes.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/types/live_label.hpp"

namespace idisp::layout {
namespace {

SymbolTable::Screen symbols_of(const Layout& layout, std::size_t number, const intelligent::Firmware& firmware) {
    SymbolTable::Screen screen{.name = layout.screens[number].name, .objects = {}};
    for (const Item& item : layout.screens[number].items) {
        Symbol& symbol = screen.objects.emplace_back(item.symbol(firmware));
        symbol.screen = number;
        if (layout.is_only_drawn(symbol.leads_to, number, firmware))
            symbol.takes_touches = false;
    }
    return screen;
}

/// How many characters fit side by side in a live label's area. The last needs no gap behind it.
int characters_in(const Placed& label, const intelligent::Firmware& firmware) {
    const auto data = decode_data(label.object(), firmware).value_or(intelligent::LabelData());
    const intelligent::TextStyle style = std::get<intelligent::LabelData>(data).style;
    return (label.live_area.width + style.hspacing) / measure(Bytes{' '}, style).width;
}

/// Tells each target where its item has ended up.
void add_boxes(SymbolTable::Screen& symbols, const Page& page, const PlacedScreen& screen, ScreenBuilder& builder) {
    for (const bool touchable : {false, true}) { // a button's box is its touch area, whatever else is drawn for it
        for (const Placed& placed : screen) {
            if (placed.item == nullptr || is_touchable(placed.object().type) != touchable)
                continue;
            Symbol& symbol = symbols.objects.at(static_cast<std::size_t>(placed.item - page.items.data()));
            symbol.box = touchable ? placed.object().box : symbol.box.unite(placed.object().box);
            symbol.image_box = builder.image_boxes()[placed.item];
            if (symbol.slider && !symbol.slider->reach && !placed.item->data)
                symbol.slider = symbol.slider->moved_to(placed.bitmap_box, builder.firmware());
            if (placed.is_open_ended)
                symbol.measured_chars = characters_in(placed, builder.firmware());
        }
    }
}

/// Labels that get the same messages have the width of the narrowest, as idisp may not know which screen is shown.
void set_label_widths(std::vector<SymbolTable::Screen>& screens) {
    std::map<std::pair<intelligent::ObjectId, std::string>, std::vector<Symbol*>> alike;
    for (SymbolTable::Screen& screen : screens)
        for (Symbol& symbol : screen.objects)
            if (symbol.measured_chars)
                alike[{symbol.id, symbol.form}].push_back(&symbol);
    for (const auto& [id_and_form, labels] : alike) {
        int narrowest = LabelShape::most_characters;
        for (const Symbol* label : labels)
            narrowest = std::min(narrowest, label->measured_chars.value_or(0));
        for (Symbol* label : labels)
            set_label_width(*label, narrowest);
    }
}

void refuse_dead_sliders(Source& source, const Layout& layout, const SymbolTable& symbols) {
    for (std::size_t s = 0; s < layout.screens.size() && layout.firmware == nullptr; ++s)
        for (std::size_t i = 0; i < layout.screens[s].items.size(); ++i)
            if (const auto& slider = symbols.screens()[s].objects[i].slider; slider && slider->is_dead())
                source.error(layout.screens[s].items[i].at, "this slider would report 100 wherever it is touched",
                             "move it to the left, or make it wider");
}

const intelligent::Firmware& firmware_for(const Layout& layout, const intelligent::Firmware* chosen) {
    if (chosen != nullptr)
        return *chosen;
    return layout.firmware != nullptr ? *layout.firmware : intelligent::documented_firmware;
}

Source source_of(const os::Path& path, ByteView file) {
    if (detect_format(file) != ImageFormat::unknown)
        throw bad_input(os::input_name(path) + " is an image, not a layout",
                        "`idisp bitmap show` shows an image, and `idisp config init` writes a layout to put it in");
    return {os::input_name(path), file};
}

/// Applies the measures that are for this object, and takes them off.
void take_measures(Symbol& symbol, Measures& left) {
    if (symbol.slider && !left.sliders.empty()) {
        symbol.slider->left = left.sliders.front().left;
        symbol.slider->length = left.sliders.front().length;
        left.sliders.erase(left.sliders.begin());
    }
    if (symbol.measured_chars && !left.label_chars.empty()) {
        set_label_width(symbol, left.label_chars.front());
        left.label_chars.erase(left.label_chars.begin());
    }
}

} // namespace

Source open_layout(const os::Path& path) {
    return source_of(path, os::read_file(path, max_json_bytes));
}

Source open_layout_or_stream(const os::Path& path) {
    const Bytes file = os::read_file(path, intelligent::max_stream_bytes);
    Source source = source_of(path, file);
    if (file.size() > max_json_bytes && !intelligent::looks_like_stream(source.text()))
        throw os::too_large(path, max_json_bytes);
    return source;
}

SymbolTable read_symbols(Source& source, const intelligent::Firmware* firmware, Measures measures) {
    const Layout layout = read_layout(source);
    source.throw_if_failed();
    std::vector<SymbolTable::Screen> screens;
    for (std::size_t s = 0; s < layout.screens.size(); ++s) {
        screens.push_back(symbols_of(layout, s, firmware_for(layout, firmware)));
        for (Symbol& symbol : screens.back().objects)
            take_measures(symbol, measures);
    }
    return {std::move(screens), layout.passing_id(), fingerprint_of(source.text()), layout.identity};
}

SymbolTable measured_symbols(Source& source, const os::Path& folder, const intelligent::Firmware* firmware) {
    const auto has_any = [](const SymbolTable& symbols, const std::function<bool(const Symbol&)>& is_such) {
        return std::any_of(symbols.screens().begin(), symbols.screens().end(), [&](const SymbolTable::Screen& screen) {
            return std::any_of(screen.objects.begin(), screen.objects.end(), is_such);
        });
    };
    SymbolTable symbols = read_symbols(source, firmware);
    if (has_any(symbols, [](const Symbol& symbol) { return symbol.measured_chars || symbol.is_as_wide_as_its_image; }))
        symbols = compile(source, folder, {.firmware = firmware, .plain_encoding = true, .keep_going = true}).symbols;
    if (has_any(symbols, [](const Symbol& symbol) { return symbol.is_as_wide_as_its_image && symbol.box.width == 0; }))
        source.throw_if_failed(); // the image is missing, so the slider's values would be wrong
    return symbols;
}

Measures measures_of(const SymbolTable& symbols) {
    Measures measures;
    for (const SymbolTable::Screen& screen : symbols.screens()) {
        for (const Symbol& symbol : screen.objects) {
            if (symbol.slider)
                measures.sliders.push_back(
                    {.left = symbol.slider->left, .length = symbol.slider->length, .reach = symbol.slider->reach});
            if (symbol.measured_chars)
                measures.label_chars.push_back(*symbol.measured_chars);
        }
    }
    return measures;
}

Compiled compile(Source& source, const os::Path& folder, const CompileOptions& options) {
    if (intelligent::looks_like_stream(source.text()))
        throw bad_input(source.name() + " is a stream, not a layout",
                        "`idisp config deploy` sends it, and `idisp config decompile` makes a layout of it");
    Compiled result;
    result.text = source.text();
    const Layout layout = read_layout(source);
    const intelligent::Firmware& firmware = firmware_for(layout, options.firmware);
    result.firmware_is_named = options.firmware != nullptr || layout.firmware != nullptr;

    Artwork artwork(source, folder, layout.bitmaps);
    ScreenBuilder builder(source, layout, firmware, artwork);
    Draft draft{source, layout, firmware, artwork, builder.spare_ids()};
    std::vector<SymbolTable::Screen> symbols;
    for (std::size_t s = 0; s < layout.screens.size(); ++s) {
        draft.screens.push_back(builder.build(s));
        symbols.push_back(symbols_of(layout, s, firmware));
        add_boxes(symbols.back(), layout.screens[s], draft.screens.back(), builder);
    }
    if (options.images != nullptr)
        *options.images = artwork.files();

    set_label_widths(symbols);
    result.symbols =
        SymbolTable(std::move(symbols), layout.passing_id(), fingerprint_of(source.text()), layout.identity);
    check_shared_ids(source, layout, result.symbols);
    check_touches(draft);
    if (!options.plain_encoding)
        draw_lone_buttons_whole(draft);
    encode_art(draft, options.plain_encoding ? Encoding::plain : Encoding::cheapest);
    if (!options.plain_encoding)
        prevent_touch_damage(draft);
    result.touch_places = count_touch_places(draft);
    fit_touch_places(draft);
    std::vector<Bitmap> bitmaps = keep_used_bitmaps(draft);
    check_limits(draft, bitmaps);
    if (options.asks_board)
        refuse_dead_sliders(source, layout, result.symbols);
    else if (!result.firmware_is_named)
        warn_of_published_firmware(draft);
    if (!options.keep_going || draft.screens.empty())
        source.throw_if_failed(options.strict);

    result.firmware = &firmware;
    result.warnings = source.diagnostics();
    result.bitmap_uses = describe_bitmaps(draft, bitmaps.size());
    result.content = to_content(draft, std::move(bitmaps));
    return result;
}

} // namespace idisp::layout
