#include "idisp/base/c_constants.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp {

std::string CConstants::add(std::string_view prefix, const std::string& name) {
    const std::string part = c_identifier_part(name);
    if (part.empty())
        throw bad_input(format_text("the name {} has no letter or digit to make a C constant of", quote(name)),
                        "rename it, with letters from A to Z");
    std::string constant = upper_case(format_text("{}_{}", prefix, part));
    names_.emplace(constant, name); // does nothing if the constant is taken
    const std::string& owner = names_.at(constant);
    if (owner != name)
        throw bad_input(format_text("the names {} and {} would both be {} in C", quote(owner), quote(name), constant),
                        "rename one");
    return constant;
}

} // namespace idisp
