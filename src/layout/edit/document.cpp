#include "idisp/layout/edit/document.hpp"

#include "idisp/layout/expand/expand.hpp"

namespace idisp::layout {
namespace {

/// The keys of a place stand together, so that a move changes one line.
Words neighbours_for(const std::string& key) {
    if (key == "x" || key == "y" || key == "anchor")
        return {"x", "y", "anchor"};
    if (key == "width" || key == "height")
        return {"width", "y", "x", "anchor"};
    return {};
}

} // namespace

Address parent_of(Address address) {
    if (!address.empty())
        address.pop_back();
    return address;
}

Address child_of(Address address, std::size_t position) {
    address.push_back(position);
    return address;
}

Document::Document(const std::string& text) : json_(text) {
    Source source("the layout", as_bytes(text));
    outline_.type = "layout";
    outline_.written_at = json_.root().offset();
    theme_ = expand(source, json_.root(), &outline_).theme;
    source.throw_if_failed();
}

const Outline& Document::node_at(const Address& address) const {
    const Outline* node = &outline_;
    for (const std::size_t position : address) {
        if (position >= node->children.size())
            throw bad_input("the layout has no such object", "select it again");
        node = &node->children[position];
    }
    return *node;
}

const Json& Document::written(const Address& address) const {
    return written(node_at(address));
}

const Json& Document::written(const Outline& node) const {
    return *json_.value_at(node.written_at);
}

const Json& Document::list_with(const Address& address) const {
    const Json* list = json_.container_of(written(address));
    if (list == nullptr || list->as<Json::Array>() == nullptr)
        throw bad_input("this is not written in a list", "change it in a text editor");
    return *list;
}

Document Document::with_key(const Address& address, const std::string& key, const Json& value) const {
    const Json& object = written(address);
    if (object.as<Json::Object>() == nullptr)
        throw bad_input("an empty cell has no keys", "add an object to it first");
    return Document(json_.with_member(object, key, value, neighbours_for(key)));
}

} // namespace idisp::layout
