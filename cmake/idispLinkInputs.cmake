# Run by idisp_add_layout, as: cmake -DSTREAM=<file> -P idispLinkInputs.cmake
#
# CMake misreads names with : # or $ in a depfile. Its Makefile generator also never forgets a file that a depfile has
# named, and builds for ever once that is gone. So it gets a depfile of numbered links, which lead to the layout's files.
file(READ "${STREAM}.d" rules)
set(folder "${STREAM}.inputs")
file(MAKE_DIRECTORY "${folder}")

# A name ends at a space or a line end, unless a backslash is in front of that.
set(escaped_name "(\\\\.|[^ \n\\\\])+")
string(REGEX MATCH "^${escaped_name}([^\n]*)" first_rule "${rules}")
set(inputs "${CMAKE_MATCH_2}")

set(count 0)
while(inputs MATCHES "^ (${escaped_name})(.*)")
    set(inputs "${CMAKE_MATCH_3}")
    string(REGEX REPLACE "\\\\(.)" "\\1" input "${CMAKE_MATCH_1}")
    string(REPLACE "$$" "$" input "${input}")
    get_filename_component(input "${input}" ABSOLUTE)
    file(CREATE_LINK "${input}" "${folder}/${count}" SYMBOLIC)
    math(EXPR count "${count} + 1")
endwhile()

# Links that are no longer needed stay, and lead to the layout.
while(IS_SYMLINK "${folder}/${count}")
    file(CREATE_LINK 0 "${folder}/${count}" SYMBOLIC)
    math(EXPR count "${count} + 1")
endwhile()

string(REPLACE " " "\\ " stream "${STREAM}")
set(rule "${stream}:")
math(EXPR last "${count} - 1")
foreach(number RANGE ${last})
    string(APPEND rule " ${stream}.inputs/${number}")
endforeach()
file(WRITE "${folder}/links.d" "${rule}\n")
