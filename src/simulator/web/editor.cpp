#include "idisp/simulator/web/editor.hpp"

#include "idisp/base/format.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/layout/edit/edits.hpp"
#include "idisp/layout/preview.hpp"

#include <random>

namespace idisp::web {
namespace {

using layout::Address;

std::string new_secret() {
    std::random_device source;
    return format_text("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

/// Compares every character, even after a difference, so that the time it takes does not give the secret away.
bool is_same_secret(std::string_view given, std::string_view secret) {
    if (given.size() != secret.size())
        return false;
    int differences = 0;
    for (std::size_t i = 0; i < secret.size(); ++i)
        differences |= given[i] ^ secret[i];
    return differences == 0;
}

/// Reads a request's members. Each function throws if its member is absent or wrong.
class EditRequest {
public:
    explicit EditRequest(const std::string& body)
        : source_("the request", as_bytes(body)), json_(parse_json(source_)) {}

    [[nodiscard]] const Json& value(std::string_view key) const {
        const Json* found = json_.find(key);
        if (found == nullptr)
            throw wrong(key);
        return *found;
    }
    [[nodiscard]] const std::string& text(std::string_view key) const {
        const auto* found = value(key).as<std::string>();
        if (found == nullptr)
            throw wrong(key);
        return *found;
    }
    [[nodiscard]] std::size_t count(std::string_view key) const {
        return static_cast<std::size_t>(number_in(value(key), key, 0, INT32_MAX));
    }
    [[nodiscard]] Address address(std::string_view key) const { return address_in(value(key), key); }
    [[nodiscard]] std::vector<Address> addresses(std::string_view key) const {
        std::vector<Address> all;
        for (const Json& item : list_in(value(key), key))
            all.push_back(address_in(item, key));
        return all;
    }
    [[nodiscard]] Point point(std::string_view key) const { return {coordinate(key, 0), coordinate(key, 1)}; }
    [[nodiscard]] Rect box(std::string_view key) const {
        return Rect::at(point(key), {coordinate(key, 2), coordinate(key, 3)});
    }

private:
    static Error wrong(std::string_view key) { return bad_input(format_text(R"(the request has no valid "{}")", key)); }

    static const Json::Array& list_in(const Json& value, std::string_view key) {
        if (value.as<Json::Array>() == nullptr)
            throw wrong(key);
        return *value.as<Json::Array>();
    }
    static int number_in(const Json& value, std::string_view key, int min, int max) {
        const auto* number = value.as<std::int64_t>();
        if (number == nullptr || *number < min || *number > max)
            throw wrong(key);
        return static_cast<int>(*number);
    }
    static Address address_in(const Json& value, std::string_view key) {
        Address address;
        for (const Json& position : list_in(value, key))
            address.push_back(static_cast<std::size_t>(number_in(position, key, 0, INT32_MAX)));
        return address;
    }
    [[nodiscard]] int coordinate(std::string_view key, std::size_t index) const {
        constexpr int furthest = 65535;
        const Json::Array& numbers = list_in(value(key), key);
        return number_in(index < numbers.size() ? numbers[index] : Json(), key, -furthest, furthest);
    }

    Source source_;
    Json json_;
};

layout::Edited edited(const layout::Document& document, std::string_view action, const EditRequest& request) {
    if (action == "move")
        return move_objects(document, request.addresses("objects"), request.point("by"));
    if (action == "resize")
        return resize_object(document, request.address("object"), request.box("from"), request.box("to"));
    if (action == "reorder")
        return reorder_object(document, request.address("object"), request.count("position"));
    if (action == "set")
        return set_key(document, request.address("object"), request.text("key"), request.value("value"));
    if (action == "set-in-style")
        return set_key_in_style(document, request.address("object"), request.text("key"), request.value("value"));
    if (action == "add")
        return add_object(document,
                          {request.text("type"), request.address("into"), request.point("at"), request.text("image")});
    if (action == "duplicate")
        return duplicate_objects(document, request.addresses("objects"));
    if (action == "remove")
        return remove_objects(document, request.addresses("objects"));
    if (action == "add-screen")
        return add_screen(document);
    if (action == "remove-screen")
        return remove_screen(document, request.count("screen"));
    throw bad_input("there is no such edit");
}

/// Changes the file, and returns what is to be selected afterwards. Null means that the selection stays.
Json change(layout::LayoutFile& file, std::string_view action, const EditRequest& request) {
    if (request.count("revision") != file.revision()) // its addresses may mean other objects by now
        throw bad_input("the layout has changed meanwhile, so this change was not made", "try again");
    if (action == "undo") {
        file.undo();
        return {};
    }
    if (action == "redo") {
        file.redo();
        return {};
    }
    const layout::Edited result = edited(file.current().document, action, request);
    file.change_to(result.document);
    Json selection = Json::array();
    for (const Address& address : result.selection)
        selection.push(Json::array_of(address));
    return selection;
}

Response picture_of(const layout::LayoutFile& file, std::size_t screen, const Font& font) {
    const layout::Scene scene = layout::Scene::of(file.current().compiled);
    const Bitmap picture = render_screen(scene, scene.find_screen(std::to_string(screen)), font);
    return {200, "image/png", std::string(as_text(encode_screenshot(picture)))};
}

Response as_response(const Json& json) {
    return {200, "application/json", to_text(json)};
}

} // namespace

Editor::Editor(layout::LayoutFile& file, const Font& font) : file_(file), font_(font), secret_(new_secret()) {}

Response Editor::answer(const Request& request) {
    if (!is_same_secret(request.secret, secret_))
        return {403, "text/plain",
                "to edit, open the whole address that idisp has printed, with its part behind the #"};
    const std::string action = request.path.substr(request.path.rfind('/') + 1);
    if (action == "types")
        return as_response(describe_types());
    const EditRequest members(request.body);
    if (action == "picture")
        return picture_of(file_, members.count("screen"), font_);
    const Json selection = action == "view" ? Json() : change(file_, action, members);
    return as_response(Json::object({{"view", describe_layout(file_)}, {"selection", selection}}));
}

} // namespace idisp::web
