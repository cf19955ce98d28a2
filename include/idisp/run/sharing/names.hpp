#pragma once

#include "idisp/layout/compile.hpp"
#include "idisp/os/files.hpp"
#include "idisp/panel/session.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"

namespace idisp::run {

/// A layout or a file of names, in a form from which any process can make its targets without opening a file.
struct Names {
    std::string path = {};     ///< Only to tell which layout it is.
    std::string text = {};     ///< Empty if there are no names.
    std::string firmware = {}; ///< If it overrides the layout's.
    layout::Measures measures = {};

    [[nodiscard]] bool is_empty() const { return text.empty(); }
    bool operator==(const Names&) const = default;
};

/// Throws if the file has errors, or is not for this protocol.
Names read_names(const protocols::ProtocolInfo& protocol, const protocols::Settings& settings, const os::Path& path,
                 const std::string& firmware);
Names names_of(const layout::Compiled& compiled, const os::Path& path, const std::string& firmware);

std::shared_ptr<const panel::Targets> targets_for(const protocols::ProtocolInfo& protocol, protocols::Settings settings,
                                                  const Names& names);

} // namespace idisp::run
