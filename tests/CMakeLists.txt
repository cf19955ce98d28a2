find_package(doctest REQUIRED)

add_library(idisp_test_support OBJECT main.cpp support.cpp)
target_include_directories(idisp_test_support PUBLIC .)
target_link_libraries(idisp_test_support PUBLIC idisp_library doctest::doctest)
target_compile_definitions(idisp_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    IDISP_TEST_THINNING=$<IF:$<BOOL:${IDISP_SANITIZE}>,24,1>)

file(GLOB unit_sources CONFIGURE_DEPENDS *_test.cpp)
list(FILTER unit_sources EXCLUDE REGEX "/uart_test\\.cpp$")
add_executable(idisp_tests ${unit_sources} rig.cpp fuzz/targets.cpp)
idisp_unite_by_folder(idisp_tests)
target_link_libraries(idisp_tests PRIVATE idisp_test_support idisp_commands JPEG::JPEG PkgConfig::webp)
target_precompile_headers(idisp_tests PRIVATE $<TARGET_PROPERTY:idisp_library,PRECOMPILE_HEADERS> <doctest/doctest.h>)
target_compile_definitions(idisp_tests PRIVATE IDISP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    IDISP_TEST_FONTS="${CMAKE_CURRENT_BINARY_DIR}/fonts")

# Debian's modules are for its own Python, which need not be the first on the path.
find_program(IDISP_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(IDISP_PYTHON python3 REQUIRED)
add_test(NAME make_fonts COMMAND ${IDISP_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/make_fonts.py ${CMAKE_CURRENT_BINARY_DIR}/fonts)
set_tests_properties(make_fonts PROPERTIES FIXTURES_SETUP fonts)

add_executable(idisp_uart_tests uart_test.cpp fake_uart.cpp)
target_link_libraries(idisp_uart_tests PRIVATE idisp_test_support idisp_library PkgConfig::serialport ${CMAKE_DL_LIBS})
set_target_properties(idisp_uart_tests PROPERTIES ENABLE_EXPORTS ON)

# The time in the tests is virtual, so they gain little from being optimised, and take long to be.
foreach(target idisp_test_support idisp_tests idisp_uart_tests)
    target_compile_options(${target} PRIVATE -O0)
endforeach()

include(doctest)
doctest_discover_tests(idisp_tests PROPERTIES TIMEOUT 1200 FIXTURES_REQUIRED fonts)
doctest_discover_tests(idisp_uart_tests PROPERTIES TIMEOUT 120)

file(GLOB shell_tests CONFIGURE_DEPENDS shell/*_test.sh)
foreach(script ${shell_tests})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME shell/${name} COMMAND bash ${script} $<TARGET_FILE_DIR:idisp>)
    set_tests_properties(shell/${name} PROPERTIES TIMEOUT 1200)
endforeach()
