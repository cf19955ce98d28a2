#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/blocks.hpp"
#include "idisp/layout/types/looks.hpp"
#include "idisp/layout/types/table.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"
#include "idisp/text/font.hpp"

#include <limits>

namespace idisp::layout {
namespace {

/// A disc of blocks in a smooth socket.
struct Light {
    Rect socket;
    Blocks blocks;
};

Light light_in(Rect box) {
    const int side = std::min(box.width, box.height);
    const int diameter = std::max(side - 2 * std::max(2, side / 8), std::min(side, Font::cell.height));
    Blocks blocks = Blocks::finest({diameter + diameter / 8, diameter});
    blocks.count.width = blocks.disc_columns();
    const int margin = std::max(4, blocks.pixels().height / 5);
    const int socket = std::min(side, blocks.pixels().height + 2 * margin);
    return {aligned({socket, socket}, box, Align::middle, Align::middle), blocks};
}

/// Every look draws the same shape without a background, and so covers the last.
class LampShape final : public LiveShape {
public:
    LampShape(Bytes characters, Looks looks) : characters_(std::move(characters)), looks_(std::move(looks)) {}

    [[nodiscard]] Bytes characters_for(const LiveText& live) const override {
        static_cast<void>(look_for(live)); // throws if it is no state
        return characters_;
    }

    [[nodiscard]] int look_for(const LiveText& live) const override {
        const int look = looks_.for_text(live);
        if (look == 0 && !panel::means_no_value(live.text))
            panel::number_in({live.name, std::string(live.text)}); // throws, and says why
        return look;
    }

    [[nodiscard]] std::string reading(const LabelView& view, std::optional<int> /*row*/) const override {
        if (!is_whole(view))
            return "?";
        return view.look > 0 ? looks_.at(view.look).name : "";
    }

    [[nodiscard]] bool shows(const LabelView& view, const LiveText& live) const override {
        return look_for(live) == view.look && is_whole(view);
    }

    [[nodiscard]] Recipe recipe() const override { return {.kind = Recipe::Kind::looks}; }
    [[nodiscard]] Words further_looks() const override { return looks_.names(); }
    [[nodiscard]] Words choices() const override { return looks_.state_names(); }

private:
    Bytes characters_;
    Looks looks_;
};

/// A round patch in the colour of its state. With no value it is pale.
struct Lamp : Details {
    Looks looks;
    Size usual_size;

    static Lamp read(KeyReader& keys) {
        Lamp lamp;
        lamp.usual_size = keys.theme().lamp;
        lamp.looks = Looks::read(keys, {"color"});
        std::vector<Look>& looks = lamp.looks.further;
        if (looks.empty())
            looks = {{.name = "on", .text = "on"}, {.name = "off", .text = "off"}};
        if (looks.back().from) {
            const Look lowest{.name = "low", .text = "low", .from = std::numeric_limits<double>::lowest()};
            looks.insert(looks.begin() + std::ssize(lamp.looks.state_names()), lowest);
        }
        const Rgba on_color = keys.color("color").value_or(keys.theme().on);
        for (Look& look : looks)
            look.color = look.color.value_or(lower_case(look.name) == "off" ? keys.theme().off : on_color);
        lamp.sample = read_sample(keys, LampShape({}, lamp.looks));
        return lamp;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        const auto [box, blocks] = light_in(item.box(usual_size));
        const std::optional<Rect> area = blocks.area_in(box, Align::middle, item, screen);
        if (!area)
            return;
        screen.warn_if_off_screen(item, box);
        const Theme& theme = screen.theme();
        const Rgba pale =
            theme.is_chosen() ? theme.track : mix(screen.color_beneath(box).value_or(black), theme.off, 70);
        std::vector<intelligent::LabelData> labels{blocks.colored(pale, std::nullopt)};
        for (const Look& look : looks.further)
            labels.push_back(blocks.colored(look.color.value_or(pale), std::nullopt));
        screen.add_live_labels(item, *area, *area, labels);
        screen.add_rounded_box(item, box, {.fill = pale, .radius = box.width / 2});
    }

    void describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const override {
        const Blocks blocks = light_in(item.box(usual_size)).blocks;
        symbol.shape = std::make_shared<LampShape>(blocks.disc(0), looks);
        symbol.form = format_text("a lamp of {} blocks{}", to_text(blocks.count), looks.in_words());
    }
};

} // namespace

ItemType lamp_type() {
    const Keys keys{
        Key::color("color", "The colour when it is on, or below the first threshold. Default: green."),
        Looks::states_key(),
        Looks::thresholds_key(),
        Key::of(ValueKind::reading, "sample", "A state or a number for previews."),
    };
    return read_as<Lamp>(
        {.name = "lamp", .sent_as = ObjectType::interactivelabel, .keys = keys + live_keys() + panel::scale_keys()});
}

} // namespace idisp::layout
