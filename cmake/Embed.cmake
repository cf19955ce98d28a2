# Writes files into a source file, and again whenever one of them changes. They are those in `folder` that match the
# further arguments. `function` returns them, and `header` declares that.
function(idisp_embed output folder header function)
    list(TRANSFORM ARGN PREPEND ${folder}/)
    file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${ARGN})
    list(FILTER names EXCLUDE REGEX "(^|/)\\.")
    set(entries "")
    foreach(name ${names})
        file(READ ${folder}/${name} content)
        string(APPEND entries "    {\"${name}\", R\"asset(${content})asset\"},\n")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
    endforeach()
    file(WRITE ${output}.new "#include \"${header}\"\n\n"
        "std::span<const idisp::Asset> ${function}() {\n"
        "    static constexpr Asset all[] = {\n${entries}    };\n    return all;\n}\n")
    file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
endfunction()
