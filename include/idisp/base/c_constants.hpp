#pragma once

#include <map>
#include <string>

namespace idisp {

/// Makes the constants of a C header from users' names, and makes sure that no two names get the same one.
class CConstants {
public:
    /// Returns PREFIX_NAME. Throws if the name gives no constant, or the same one as another name.
    std::string add(std::string_view prefix, const std::string& name);
    [[nodiscard]] bool has(const std::string& constant) const { return names_.contains(constant); }
    [[nodiscard]] std::size_t size() const { return names_.size(); }

private:
    std::map<std::string, std::string> names_; ///< By their constants.
};

} // namespace idisp
