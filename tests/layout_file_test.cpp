#include "edit_support.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/edit/edits.hpp"
#include "idisp/layout/edit/layout_file.hpp"

namespace idisp::test {
namespace {

using layout::Address;

std::string bytes_of_file(const os::Path& path) {
    return std::string(as_text(os::read_file(path, max_json_bytes)));
}

/// A layout in a folder of its own, open for editing.
struct OpenLayout {
    Folder folder;
    os::Path path;
    layout::LayoutFile file;

    explicit OpenLayout(ByteView bytes) : path(folder.write("layout.json", bytes)), file(path, nullptr) { read(); }

    void read() {
        std::vector<os::Path> inputs;
        file.read(inputs);
    }
    [[nodiscard]] const layout::Document& document() const { return file.current().document; }
    std::string set(const Address& node, const std::string& key, const Json& value) {
        return error_of([&] { file.change_to(set_key(document(), node, key, value).document); });
    }
};

/// Writes JSON as untidily as people do. Each comment starts with "note" and its own number, for `comments_in`.
class UntidyWriter {
public:
    explicit UntidyWriter(Random& random) : random_(random), line_end_(std::array{"\n", "\r\n", "\r"}.at(pick(3))) {}

    /// Pieces are listed in braces and not added with +, so that every compiler draws their random numbers in order.
    std::string write(const Json& value) {
        Words entries;
        if (const auto* items = value.as<Json::Array>())
            for (const Json& item : *items)
                entries.push_back(join(Words{gap(), write(item), gap()}, ""));
        else if (const auto* members = value.as<Json::Object>())
            for (const JsonMember& member : *members)
                entries.push_back(join(
                    Words{gap(), quote(member.key), random_.one_in(9) ? " : " : ":", write(member.value), gap()}, ""));
        else
            return to_text(value);
        const std::string inside =
            join(Words{join(entries, ","), !entries.empty() && random_.one_in(4) ? "," : "", gap()}, "");
        return value.as<Json::Array>() != nullptr ? "[" + inside + "]" : "{" + inside + "}";
    }

private:
    std::size_t pick(int count) { return static_cast<std::size_t>(random_.between(0, count - 1)); }

    std::string gap() {
        const std::string note = format_text("note{} é \"],", ++comments_);
        const std::array<std::string, 8> gaps{
            "", "", " ", " ", "\t", line_end_ + "  ", "/* " + note + "*/", " // " + note + line_end_};
        return gaps.at(pick(8));
    }

    Random& random_;
    std::string line_end_;
    int comments_ = 0;
};

/// A layout as a plain tree, on which each edit is also made, without any of the editing code.
struct Model {
    Json root;

    static Json& member(Json& object, std::string_view key) {
        Json::Object& members = *object.as<Json::Object>();
        return std::find_if(members.begin(), members.end(), [&](const JsonMember& any) { return any.key == key; })
            ->value;
    }
    Json::Array& list_at(const Address& container) {
        return *member(at(container), container.empty() ? "screens" : "objects").as<Json::Array>();
    }
    Json& at(const Address& address) {
        return address.empty() ? root : list_at(layout::parent_of(address)).at(address.back());
    }
    void set(const Address& address, const std::string& key, const Json& value) {
        at(address).remove(key);
        if (!value.is_null())
            at(address).add(key, value);
    }
    int number(const Address& address, std::string_view key) {
        return static_cast<int>(*at(address).find(key)->as<std::int64_t>());
    }
};

std::string with_sorted_keys(const Json& value) {
    Words parts;
    if (const auto* items = value.as<Json::Array>())
        for (const Json& item : *items)
            parts.push_back(with_sorted_keys(item));
    if (const auto* members = value.as<Json::Object>()) {
        for (const JsonMember& member : *members)
            parts.push_back(member.key + "=" + with_sorted_keys(member.value));
        std::sort(parts.begin(), parts.end());
    }
    return parts.empty() ? to_text(value) : "(" + join(parts, ",") + ")";
}

Json random_objects(Random& random, int depth) {
    Json objects = Json::array();
    for (int left = random.between(1, 4); left > 0; --left) {
        Json& object = objects.push(Json::object({{"x", random.between(20, 60)}, {"y", random.between(20, 60)}}));
        const bool is_card = depth == 0 && random.one_in(3);
        object.add("type", is_card ? "card" : "rectangle");
        object.add("width", is_card ? 300 : 20);
        object.add("height", is_card ? 200 : 20);
        object.add(is_card ? "objects" : "color", is_card ? random_objects(random, 1) : Json("red"));
    }
    return objects;
}

/// Makes the same random edit in the document and in the model. Returns the new document, and the node outside of which
/// its text must not have changed.
std::pair<layout::Document, Address> edit_both(Random& random, const layout::Document& document, Model& model) {
    const std::vector<Address> objects = all_objects(document.outline());
    const Address& object = objects.at(static_cast<std::size_t>(random.between(0, count_of(objects) - 1)));
    const Address parent = layout::parent_of(object);
    Json::Array& list = model.list_at(parent);
    const auto position = list.begin() + static_cast<std::ptrdiff_t>(object.back());
    const auto shift = [&](const Address& moved, Point by) {
        model.set(moved, "x", model.number(moved, "x") + by.x);
        model.set(moved, "y", model.number(moved, "y") + by.y);
    };
    switch (random.between(0, list.size() > 1 ? 5 : 3)) {
    case 0: {
        const Point by{random.between(-1, 9), random.between(-1, 9)};
        shift(object, by);
        return {move_objects(document, {object}, by).document, object};
    }
    case 1: {
        const Json radius = random.one_in(2) ? Json() : Json(random.between(0, 4));
        model.set(object, "radius", radius);
        return {set_key(document, object, "radius", radius).document, object};
    }
    case 2: {
        const std::string name = format_text("€ж😀\"\\{}", random.between(0, 999));
        model.set({0}, "name", name);
        return {set_key(document, {0}, "name", name).document, {0}};
    }
    case 3:
        list.insert(position + 1, Json(*position));
        shift(layout::child_of(parent, object.back() + 1), {8, 8});
        return {duplicate_objects(document, {object}).document, parent};
    case 4:
        list.erase(position);
        return {remove_objects(document, {object}).document, parent};
    default:
        std::rotate(list.begin(), position, position + 1);
        return {reorder_object(document, object, 0).document, parent};
    }
}

Words comments_in(const std::string& text) {
    Words notes;
    for (std::size_t at = text.find("note"); at != std::string::npos; at = text.find("note", at + 1))
        notes.push_back(text.substr(at, text.find(',', at) - at));
    return notes;
}

TEST_SUITE("layout file") {
    TEST_CASE("after any edits it means what was asked, all else is as it was, and undoing gives the first file") {
        for (int seed = 0; seed < std::max(4, 24 / thinning); ++seed) {
            INFO("seed ", seed);
            Random random(seed);
            Model model{
                Json::object({{"firmware", "spec"},
                              {"screens", Json::Array{Json::object({{"objects", random_objects(random, 0)}})}}})};
            const std::array encodings{"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-8"};
            const Charset encoding(encodings.at(static_cast<std::size_t>(seed % 4)));
            const std::string mark = seed % 4 < 3 ? "\uFEFF" : "";
            const Bytes first = encoding.encode_exactly(mark + "/* é */" + UntidyWriter(random).write(model.root));
            OpenLayout open(first);

            for (int round = 0; round < 12; ++round) {
                const layout::Document before = open.document();
                const auto [edited, within] = edit_both(random, before, model);
                open.file.change_to(edited);

                const std::string decoded = encoding.decode(os::read_file(open.path, max_json_bytes));
                REQUIRE(decoded.starts_with(mark));
                const std::string text = decoded.substr(mark.size());
                INFO(change_between(before.text(), text));
                REQUIRE(with_sorted_keys(JsonText(text).root()) == with_sorted_keys(model.root));
                const std::string_view changed = before.json().spelling_of(before.written(within));
                const std::size_t start = index_of(before.written(within).offset());
                CHECK(text.starts_with(before.text().substr(0, start)));
                CHECK(text.ends_with(before.text().substr(start + changed.size())));
                // Only an object that is removed may take comments with it.
                const bool has_fewer = all_objects(edited.outline()).size() < all_objects(before.outline()).size();
                if (!has_fewer)
                    for (const std::string& note : comments_in(before.text()))
                        CHECK(contains(text, note));
            }

            const std::string last = bytes_of_file(open.path);
            while (open.file.can_undo())
                open.file.undo();
            CHECK(bytes_of_file(open.path) == as_text(first));
            while (open.file.can_redo())
                open.file.redo();
            CHECK(bytes_of_file(open.path) == last);
        }
    }

    TEST_CASE("a wrong change is refused, and so is any after a text editor has saved") {
        const std::string text = screen_of(R"({"type": "label", "x": 1, "y": 1, "text": "a"})");
        OpenLayout open(as_bytes(text));
        CHECK(contains(open.set({0, 0}, "color", "rde"), "has 1 error"));
        CHECK(bytes_of_file(open.path) == text);
        CHECK(open.set({0, 0}, "color", "red") == "no error");

        for (const std::string& saved : {text + "// mine", text + "broken"}) {
            open.folder.write("layout.json", as_bytes(saved));
            CHECK(contains(open.set({0, 0}, "x", 5), "changed in another program"));
            CHECK(contains(error_of([&] { open.file.undo(); }), "changed in another program"));
            CHECK(bytes_of_file(open.path) == saved);
        }
        open.folder.write("layout.json", as_bytes(text + "// mine"));
        open.read();
        CHECK(!open.file.can_undo());
        CHECK(open.set({0, 0}, "x", 5) == "no error");
        CHECK(bytes_of_file(open.path).ends_with("// mine"));
        CHECK(os::list_folder(open.folder.path()) == Words{"layout.json"});
    }

    TEST_CASE("it is written through a link") {
        Folder folder;
        const os::Path real = folder.write("real.json", as_bytes(screen_of("")));
        const os::Path link = os::join_path(folder.path(), "link.json");
        os::make_link(link, real);
        layout::LayoutFile file(link, nullptr);
        std::vector<os::Path> inputs;
        file.read(inputs);
        file.change_to(set_key(file.current().document, {0}, "name", "home").document);
        CHECK(contains(bytes_of_file(real), "home"));
    }

    TEST_CASE("no change can name a file outside the layout's folder") {
        Folder elsewhere;
        const os::Path outside = elsewhere.write("a.png", Random(1).bitmap({4, 4}));
        const os::Path named = elsewhere.write("named.png", Random(1).bitmap({4, 4}));
        OpenLayout open(as_bytes(format_text(R"({{ "styles": {{ "s": {{ "image": "{0}" }} }},
            "parts": {{ "p": [{{ "type": "picture", "x": 0, "y": 0, "image": "{{file}}" }}] }},
            "screens": [{{ "objects": [{{ "type": "picture", "x": 0, "y": 0, "style": "s" }},
                {{ "type": "part", "part": "p", "with": {{ "file": "{0}" }} }},
                {{ "type": "label", "x": 0, "y": 0, "text": "a" }} ] }}] }})",
                                             named)));
        open.folder.write("own.png", Random(1).bitmap({4, 4}));
        os::make_link(os::join_path(open.folder.path(), "link"), elsewhere.path());
        const std::string up = "../" + os::file_name(elsewhere.path());
        for (const std::string& name :
             Words{outside, up + "/a.png", "link/a.png", "link/missing.png", "..\\a.png", "missing/../link/a.png"}) {
            INFO(name);
            CHECK(contains(open.set({0, 0}, "image", name), "outside the layout's folder"));
            CHECK(contains(open.set({0, 1}, "with", Json::object({{"file", name}})), "outside the layout's folder"));
            CHECK(contains(open.set({0, 2}, "font", Json::Array{"DejaVu Sans", name + "#0"}),
                           "outside the layout's folder"));
            const layout::Edited in_style = set_key_in_style(open.document(), {0, 0}, "image", name);
            CHECK(contains(error_of([&] { open.file.change_to(in_style.document); }), "outside the layout's folder"));
        }
        CHECK(open.set({0, 0}, "image", "own.png") == "no error");
        CHECK(open.set({0, 2}, "font", "DejaVu Sans") == "no error");
    }
}

} // namespace
} // namespace idisp::test
