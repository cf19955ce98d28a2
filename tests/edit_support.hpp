#pragma once

#include "idisp/layout/edit/edits.hpp"
#include "rig.hpp"

namespace idisp::test {

inline os::Path example_folder(const std::string& name) {
    return IDISP_SOURCE_DIR "/examples/" + name;
}

inline std::string example_text(const std::string& name) {
    return std::string(as_text(os::read_file(example_folder(name) + "/layout.json", max_json_bytes)));
}

/// The address of every object on every screen.
inline std::vector<layout::Address> all_objects(const layout::Outline& node, const layout::Address& address = {}) {
    std::vector<layout::Address> all;
    if (address.size() >= 2 && node.type != "empty")
        all.push_back(address);
    for (std::size_t i = 0; i < node.children.size(); ++i)
        for (const layout::Address& inner : all_objects(node.children[i], layout::child_of(address, i)))
            all.push_back(inner);
    return all;
}

/// What `after` has in place of something in `before`, as "old -> new".
inline std::string change_between(std::string_view before, std::string_view after) {
    while (!before.empty() && !after.empty() && before.front() == after.front()) {
        before.remove_prefix(1);
        after.remove_prefix(1);
    }
    while (!before.empty() && !after.empty() && before.back() == after.back()) {
        before.remove_suffix(1);
        after.remove_suffix(1);
    }
    return format_text("{} -> {}", before, after);
}

} // namespace idisp::test
