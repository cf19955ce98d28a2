# With -DCMAKE_UNITY_BUILD=ON, each folder's sources are compiled as one, with those of its subfolders. The folders are cmd,
# tests and those in src. A whole build then takes a fraction of the time, and a small change takes longer. Names in
# unnamed namespaces must be unique within such a folder.
function(idisp_unite_by_folder target)
    # These are compiled apart from the folder above them, which keeps the compiler under 800 MB for the program.
    set(large_subfolders "cmd/cli|src/layout/fit|src/layout/read|src/layout/types")
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        get_filename_component(path ${source} ABSOLUTE)
        file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${path})
        string(REGEX MATCH "^(${large_subfolders}|src/[^/]+|[^/]+)" folder ${path})
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()
