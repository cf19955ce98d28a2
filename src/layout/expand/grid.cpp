#include "idisp/layout/expand/room.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/read/keys.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"

namespace idisp::layout {
namespace {

/// In cells.
Size span_of(const Json& object, Source& source) {
    if (object.as<Json::Object>() == nullptr)
        return {1, 1};
    const Fields fields(source, object, "an object");
    const auto read = [&](const Key& key) { return fields.integer(key.name, key.min, key.max).value_or(1); };
    return {read(span_keys().front()), read(span_keys().back())};
}

/// Hands out a grid's cells. It never goes back to a gap that it has passed.
class FreeCells {
public:
    explicit FreeCells(int columns) : first_free_row_(static_cast<std::size_t>(columns)) {}

    Rect take(Size span) {
        while (!fits(span)) {
            ++next_.x;
            if (next_.x >= count_of(first_free_row_))
                next_ = {0, next_.y + 1};
        }
        std::fill_n(first_free_row_.begin() + next_.x, span.width, next_.y + span.height);
        return Rect::at(next_, span);
    }

    [[nodiscard]] int rows() const { return *std::max_element(first_free_row_.begin(), first_free_row_.end()); }

private:
    [[nodiscard]] bool fits(Size span) const {
        if (next_.x + span.width > count_of(first_free_row_))
            return false;
        const auto first = first_free_row_.begin() + next_.x;
        return std::all_of(first, first + span.width, [&](int row) { return row <= next_.y; });
    }

    std::vector<int> first_free_row_; ///< Of each column.
    Point next_;
};

} // namespace

std::vector<Rect> cells_of(const Fields& grid, Rect box, int usual_gap) {
    Source& source = grid.source();
    const std::span<const Json> objects = grid.list("objects");
    const int gap = grid.integer("gap", 0, intelligent::screen_area.width).value_or(usual_gap);
    std::vector<Size> spans;
    int columns_for_one_row = 0;
    for (const Json& object : objects) {
        spans.push_back(span_of(object, source));
        columns_for_one_row += spans.back().width;
    }
    const int columns = grid.integer("columns", 1, 65535).value_or(columns_for_one_row);
    if (objects.empty())
        return {};

    FreeCells free(columns);
    std::vector<Rect> cells;
    for (std::size_t i = 0; i < objects.size(); ++i) {
        if (spans[i].width > columns) {
            source.error(objects[i].find("colspan")->offset(),
                         format_text("the grid has only {}", counted(static_cast<std::size_t>(columns), "column")),
                         R"(lower "colspan", or raise its "columns")");
            return {};
        }
        cells.push_back(free.take(spans[i]));
    }

    const int rows = free.rows();
    const Size pitch{(box.width + gap) / columns, (box.height + gap) / rows};
    if (pitch.width <= gap || pitch.height <= gap) {
        source.error(grid.at(),
                     format_text("a {} grid has no room for {} by {} cells with a gap of {}", to_text(box.size()),
                                 columns, rows, gap),
                     "make it larger, or the gap smaller");
        return {};
    }
    for (Rect& cell : cells) // from columns and rows to pixels
        cell = {box.x + cell.x * pitch.width, box.y + cell.y * pitch.height, cell.width * pitch.width - gap,
                cell.height * pitch.height - gap};
    return cells;
}

} // namespace idisp::layout
