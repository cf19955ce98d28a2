// fmt's compiled part, built here from its installed headers. Debian has it only as a shared library, which would
// bring the shared C++ library back in; and using fmt header-only would compile it again in every file.
#include <fmt/format-inl.h>

namespace fmt::detail {

template auto thousands_sep_impl(locale_ref) -> thousands_sep_result<char>;
template auto decimal_point_impl(locale_ref) -> char;

} // namespace fmt::detail
