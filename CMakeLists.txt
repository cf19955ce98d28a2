cmake_minimum_required(VERSION 3.22)
project(idisp VERSION 1.3.0 DESCRIPTION "Drive small UART touch displays" LANGUAGES CXX)

option(IDISP_WERROR "Treat warnings as errors" OFF)
option(IDISP_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(IDISP_FUZZ "Build the libFuzzer targets; needs clang" OFF)
option(BUILD_TESTING "Build the tests" ON)
option(IDISP_STATIC_RUNTIME "Build fmt and the C++ library into the program, which then starts about 1 ms sooner" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}") # the level that Debian builds with

add_compile_definitions(_FILE_OFFSET_BITS=64 _TIME_BITS=64 ZLIB_CONST) # on 32-bit systems too
add_compile_options(-Wall -Wextra -Wconversion -Wno-sign-conversion -Werror=switch $<$<BOOL:${IDISP_WERROR}>:-Werror>)
add_compile_options(-ffp-contract=off) # so that ARM rounds as x86 does, and draws the same pixels
if(IDISP_SANITIZE OR IDISP_FUZZ)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()
if(IDISP_SANITIZE AND NOT APPLE)
    # The sanitizers' tables hold a million addresses. A program with a fixed address need not adjust them at each start.
    add_compile_options(-fno-pie)
    add_link_options(-no-pie)
endif()
if(IDISP_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_program(IDISP_CCACHE ccache DOC "A compiler cache to build through; OFF for none")
if(IDISP_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    # ccache needs these settings to cache sources that use a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${IDISP_CCACHE})
    add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

include(cmake/Dependencies.cmake)
include(cmake/Unity.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
if(APPLE)
    list(FILTER library_sources EXCLUDE REGEX "/src/os/linux/")
else()
    list(FILTER library_sources EXCLUDE REGEX "/src/os/macos/")
endif()
include(cmake/Embed.cmake)
idisp_embed(${PROJECT_BINARY_DIR}/page_assets.cpp ${PROJECT_SOURCE_DIR}/src/simulator/web/page
    idisp/simulator/web/http.hpp idisp::web::assets *)
idisp_embed(${PROJECT_BINARY_DIR}/driver_assets.cpp ${PROJECT_SOURCE_DIR}/src
    idisp/driver/engine.hpp idisp::driver::engine_files driver/c/* protocols/driver.c protocols/driver_*.h)
add_library(idisp_library STATIC ${library_sources}
    ${PROJECT_BINARY_DIR}/page_assets.cpp ${PROJECT_BINARY_DIR}/driver_assets.cpp)
idisp_unite_by_folder(idisp_library)
target_include_directories(idisp_library PUBLIC include)
target_include_directories(idisp_library SYSTEM PRIVATE ${loaded_INCLUDE_DIRS})
set_source_files_properties(src/text/line_breaks.cpp PROPERTIES COMPILE_DEFINITIONS IDISP_UNIBREAK_ABI="${unibreak_abi}")
target_precompile_headers(idisp_library PRIVATE
    <algorithm> <array> <chrono> <deque> <functional> <map> <memory> <optional> <set> <span> <string> <variant> <vector>
    include/idisp/base/format.hpp)
target_link_libraries(idisp_library
    PUBLIC ZLIB::ZLIB Threads::Threads $<IF:$<BOOL:${IDISP_STATIC_RUNTIME}>,fmt::fmt-header-only,fmt::fmt>
    PRIVATE nlohmann_json::nlohmann_json GIF::GIF Iconv::Iconv JPEG::JPEG idisp_stb PkgConfig::serialport PkgConfig::utf8proc
            PkgConfig::webp PkgConfig::xxhash ${CMAKE_DL_LIBS})

file(GLOB command_sources CONFIGURE_DEPENDS cmd/*.cpp cmd/cli/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(idisp_commands STATIC ${command_sources})
idisp_unite_by_folder(idisp_commands)
target_include_directories(idisp_commands PUBLIC cmd)
target_link_libraries(idisp_commands PUBLIC idisp_library PRIVATE CLI11::CLI11)
target_precompile_headers(idisp_commands PRIVATE $<TARGET_PROPERTY:idisp_library,PRECOMPILE_HEADERS>)
set_source_files_properties(cmd/cli/spec.cpp src/run/sharing/packets.cpp
    PROPERTIES COMPILE_DEFINITIONS IDISP_VERSION="${PROJECT_VERSION}")

add_executable(idisp cmd/main.cpp)
target_link_libraries(idisp PRIVATE idisp_commands)
if(IDISP_STATIC_RUNTIME AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT IDISP_SANITIZE)
    # Loading the shared C++ library is a quarter of a short run, and build pipelines make thousands of those.
    # Not every system has the static one: Fedora keeps it in a package of its own.
    include(CheckLinkerFlag)
    check_linker_flag(CXX "-static-libstdc++;-static-libgcc" IDISP_HAS_STATIC_RUNTIME)
    if(IDISP_HAS_STATIC_RUNTIME)
        target_link_options(idisp PRIVATE -static-libstdc++ -static-libgcc)
    endif()
endif()

file(GLOB generator_sources CONFIGURE_DEPENDS cmd/generate/*.cpp)
add_executable(idisp-generate ${generator_sources})
target_link_libraries(idisp-generate PRIVATE idisp_commands)

if(IDISP_FUZZ)
    add_executable(idisp-fuzz tests/fuzz/entry.cpp tests/fuzz/targets.cpp)
    target_include_directories(idisp-fuzz PRIVATE tests)
    target_link_libraries(idisp-fuzz PRIVATE idisp_library)
    target_link_options(idisp-fuzz PRIVATE -fsanitize=fuzzer)
endif()

include(cmake/Install.cmake)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
