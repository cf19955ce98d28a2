#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/blocks.hpp"
#include "idisp/layout/types/table.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/panel/widget.hpp"

#include <cmath>

namespace idisp::layout {
namespace {

using panel::between_points;

constexpr Size chart_size{200, 80};
/// No chart is wider than a message is long.
constexpr std::size_t most_points = intelligent::max_text_message;

/// Columns stand on a line, with a gap of the same thickness above it.
constexpr int base_line = 2;

Blocks blocks_of(const Item& item) {
    const Size box = item.box(chart_size).size();
    return Blocks::columns({box.width, box.height - 2 * base_line});
}

class ChartShape final : public LiveShape {
public:
    ChartShape(Blocks blocks, Range range, Duration every)
        : blocks_(blocks), range_(range), series_{most_points, every} {}

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override {
        std::vector<long> heights;
        for (const std::string& point : split(live.text, between_points))
            heights.push_back(height_of(point, live));
        const int first_column = blocks_.count.width - count_of(heights);
        return blocks_.drawing([&](int column, int half_row) {
            return column >= first_column &&
                   half_row >= levels() - heights[static_cast<std::size_t>(column - first_column)];
        });
    }

    /// The newest point.
    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> /*row*/) const override {
        if (view.characters.empty() || !is_whole(view))
            return view.characters.empty() ? "" : "?";
        return format_text("{:.4g}", range_.at_share(static_cast<double>(newest_height(view)) / levels()));
    }

    /// A single number need only be the newest point.
    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override {
        if (live.text.find(between_points) != std::string_view::npos)
            return view.characters == as_text(characters_for(live));
        const long wanted = height_of(live.text, live);
        if (view.characters.empty())
            return panel::means_no_value(live.text);
        return is_whole(view) && newest_height(view) == wanted;
    }

    [[nodiscard]] std::vector<HeaderConstant> constants() const override { return blocks_.constants(); }
    [[nodiscard]] Recipe recipe() const override {
        return {.kind = Recipe::Kind::chart,
                .characters = blocks_.count,
                .every = series_.every,
                .level_of = [this](std::string_view text) { return static_cast<int>(height_of(text, {})); }};
    }

    [[nodiscard]] std::optional<Range> range() const override { return range_; }
    [[nodiscard]] panel::Keeps keeps() const override { return panel::Keeps::points; }

    [[nodiscard]] std::string remember(const panel::Value& value, panel::Kept& kept, Time now) const override {
        const LiveText live{.text = value.text, .name = value.target};
        series_.add(
            value.text, [&] { return number_for(live, range_); }, kept, now);
        return kept.text;
    }

private:
    [[nodiscard]] int levels() const { return 2 * blocks_.count.height; }

    [[nodiscard]] long height_of(std::string_view point, LiveText live) const {
        live.text = point;
        return std::lround(std::clamp(range_.share_of(number_for(live, range_)), 0.0, 1.0) * levels());
    }

    static long newest_height(const LabelView& view) {
        long height = 0;
        for (const std::string& line : split(view.characters, '\n'))
            height += (line.ends_with(block::full) ? 2 : 0) + (line.ends_with(block::lower) ? 1 : 0);
        return height;
    }

    Blocks blocks_;
    Range range_;
    panel::Series series_;
};

/// The recent values as columns, with the newest at the right.
struct Chart : Details {
    Range range;
    Duration every{}; ///< What one point stands for. If it is zero, each value is a point.
    Rgba color;
    std::optional<Rgba> background;

    static Chart read(KeyReader& keys) {
        Chart chart;
        chart.range = keys.range().value_or(Range());
        chart.every = keys.fields().seconds("every");
        chart.color = keys.color("color").value_or(keys.theme().accent);
        chart.background = keys.background();
        chart.sample = read_sample(keys, ChartShape({}, Range(), {}));
        return chart;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        const Rect box = item.box(chart_size);
        const Blocks blocks = blocks_of(item);
        if (!blocks.area_in(box, Align::end, item, screen))
            return;
        screen.warn_if_off_screen(item, box);
        const Size size = blocks.pixels();
        const int spare = box.width - size.width;
        const int margin = std::min(spare, (spare + blocks.gap) / 2); // the gap after the last column is painted too
        const Rect area = Rect::at({box.x + margin, box.bottom() - 2 * base_line - size.height}, size);
        const bool is_themed = screen.theme().is_chosen();
        const Rgba beneath = screen.color_beneath(box).value_or(is_themed ? screen.theme().card : black);
        const Rgba behind = background.value_or(is_themed ? beneath : mix(beneath, contrast_to(beneath), 28));
        screen.add_live_labels(item, area, area, {blocks.colored(color, behind)});
        screen.add_rectangle(item, box, to_rgb565(behind));
        screen.add_rectangle(item, {box.x, box.bottom() - base_line, box.width, base_line},
                             to_rgb565(screen.theme().track));
    }

    void describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const override {
        const Blocks blocks = blocks_of(item);
        symbol.shape = std::make_shared<ChartShape>(blocks, range, every);
        symbol.form = format_text("a chart of {} blocks from {} to {}", to_text(blocks.count), range.min, range.max);
    }
};

} // namespace

ItemType chart_type() {
    const Keys keys{
        Key::color("color", "The colour of the columns. Default: blue."),
        Key::color("background", "The colour behind them. Default: a tint of what lies beneath."),
        Key::of(ValueKind::number, "min", "The number at its bottom. Default: 0."),
        Key::of(ValueKind::number, "max", "The number at its top. Default: 100."),
        Key::of(ValueKind::number, "every",
                "A point is the mean of this many seconds. Default: each value is a point."),
        Key::of(ValueKind::reading, "sample", "Points for previews, such as 20;35;30."),
    };
    return read_as<Chart>(
        {.name = "chart", .sent_as = ObjectType::interactivelabel, .keys = keys + live_keys() + panel::scale_keys()});
}

} // namespace idisp::layout
