# Writes the web page's files into a source file, and again whenever one of them changes.
function(idisp_embed output)
    set(entries "")
    foreach(file ${ARGN})
        get_filename_component(name ${file} NAME)
        file(READ ${file} content)
        string(APPEND entries "    {\"${name}\", R\"asset(${content})asset\"},\n")
    endforeach()
    file(WRITE ${output}.new "#include \"idisp/simulator/web/assets.hpp\"\n\n"
        "std::span<const idisp::web::Asset> idisp::web::assets() {\n"
        "    static constexpr Asset all[] = {\n${entries}    };\n    return all;\n}\n")
    file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()
