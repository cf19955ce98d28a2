find_package(doctest REQUIRED)

add_library(idisp_test_support OBJECT main.cpp support.cpp)
target_include_directories(idisp_test_support PUBLIC .)
target_link_libraries(idisp_test_support PUBLIC idisp_library doctest::doctest)
set(thinning 1)
if(IDISP_SANITIZE OR CMAKE_CROSSCOMPILING_EMULATOR)
    set(thinning 24)
endif()
target_compile_definitions(idisp_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS IDISP_TEST_THINNING=${thinning})

file(GLOB unit_sources CONFIGURE_DEPENDS *_test.cpp)
list(FILTER unit_sources EXCLUDE REGEX "/uart_test\\.cpp$")
add_library(idisp_test_cases OBJECT ${unit_sources} driver_script.cpp house.cpp random_panel.cpp rig.cpp shared_display.cpp fuzz/targets.cpp)
idisp_unite_by_folder(idisp_test_cases)
target_link_libraries(idisp_test_cases PUBLIC idisp_test_support idisp_commands JPEG::JPEG PkgConfig::webp)
target_precompile_headers(idisp_test_cases PRIVATE $<TARGET_PROPERTY:idisp_library,PRECOMPILE_HEADERS> <doctest/doctest.h>)
target_compile_definitions(idisp_test_cases PRIVATE IDISP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    IDISP_TEST_FONTS="${CMAKE_CURRENT_BINARY_DIR}/fonts")

# The linker keeps the first copy of each inline function. The library's objects come first, so that its optimised copies
# are the ones that run, and not those of the tests.
add_executable(idisp_tests $<TARGET_OBJECTS:idisp_library>)
target_link_libraries(idisp_tests PRIVATE idisp_test_cases idisp_test_support)

# Debian's modules are for its own Python, which need not be the first on the path. Homebrew's fonttools brings its own.
find_program(IDISP_PYTHON python3 NO_DEFAULT_PATH
    PATHS /opt/homebrew/opt/fonttools/libexec/bin /usr/local/opt/fonttools/libexec/bin /usr/bin)
find_program(IDISP_PYTHON python3 REQUIRED)
add_test(NAME make_fonts COMMAND ${IDISP_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/make_fonts.py ${CMAKE_CURRENT_BINARY_DIR}/fonts)
set_tests_properties(make_fonts PROPERTIES FIXTURES_SETUP fonts)

# The time in the tests is virtual, so they gain little from being optimised, and take long to be.
target_compile_options(idisp_test_support PUBLIC -O0)

include(doctest)
doctest_discover_tests(idisp_tests PROPERTIES TIMEOUT 1200 FIXTURES_REQUIRED fonts)

if(APPLE)
    return() # the other tests need Linux's /proc and /sys, and GNU's tools
endif()

add_executable(idisp_uart_tests uart_test.cpp fake_uart.cpp)
target_link_libraries(idisp_uart_tests PRIVATE idisp_test_support idisp_library PkgConfig::serialport ${CMAKE_DL_LIBS})
set_target_properties(idisp_uart_tests PROPERTIES ENABLE_EXPORTS ON)
doctest_discover_tests(idisp_uart_tests PROPERTIES TIMEOUT 120)

# The shell tests call the programs by name. Those for another processor get scripts that start them in the emulator.
set(program_folder $<TARGET_FILE_DIR:idisp>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
    set(program_folder ${CMAKE_CURRENT_BINARY_DIR}/emulated)
    set(emulator_options ${CMAKE_CROSSCOMPILING_EMULATOR})
    list(POP_FRONT emulator_options emulator_name)
    list(JOIN emulator_options "' '" emulator_options)
    find_program(IDISP_EMULATOR ${emulator_name} REQUIRED)
    file(MAKE_DIRECTORY ${program_folder}/links)
    foreach(program idisp idisp-generate)
        set(emulator ${program_folder}/links/${program}) # which gives the process the program's name
        file(CREATE_LINK ${IDISP_EMULATOR} ${emulator} SYMBOLIC)
        file(GENERATE OUTPUT ${program_folder}/${program}
             CONTENT "#!/bin/sh\nexec '${emulator}' '${emulator_options}' '$<TARGET_FILE:${program}>' \"$@\"\n"
             FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    endforeach()
endif()

file(GLOB shell_tests CONFIGURE_DEPENDS shell/*_test.sh)
foreach(script ${shell_tests})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME shell/${name} COMMAND bash ${script} ${program_folder})
    set_tests_properties(shell/${name} PROPERTIES TIMEOUT 1200 COST 100) # they take longest, so they start first
endforeach()
