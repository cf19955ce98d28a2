# Finds the libraries. None is copied into the project.
find_package(CLI11 REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Iconv REQUIRED)
find_package(JPEG REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(serialport REQUIRED IMPORTED_TARGET libserialport)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET libwebp libwebpdemux)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

# Only the headers of these are needed here. They are loaded when a command first uses them: see os/shared_library.hpp.
pkg_check_modules(loaded REQUIRED fontconfig freetype2 raqm libthai libmicrohttpd>=0.9.71)
# libunibreak's file gets a new number with each major version, so the one to load is the one that is installed.
pkg_check_modules(unibreak REQUIRED libunibreak)
list(APPEND loaded_INCLUDE_DIRS ${unibreak_INCLUDE_DIRS})
string(REGEX MATCH "^[0-9]+" unibreak_abi "${unibreak_VERSION}")

# Debian builds stb as a library. Other systems have only its headers, and there its code is compiled here.
pkg_check_modules(stb QUIET IMPORTED_TARGET stb)
if(stb_FOUND AND stb_LIBRARIES)
    add_library(idisp_stb INTERFACE)
    target_link_libraries(idisp_stb INTERFACE PkgConfig::stb)
else()
    find_path(stb_folder stb_image.h HINTS ${stb_INCLUDE_DIRS} PATH_SUFFIXES stb REQUIRED)
    file(CONFIGURE OUTPUT stb_image.cpp CONTENT "#include <stb_image.h>\n")
    add_library(idisp_stb STATIC ${PROJECT_BINARY_DIR}/stb_image.cpp)
    target_include_directories(idisp_stb SYSTEM PUBLIC ${stb_folder})
    target_compile_definitions(idisp_stb PRIVATE STB_IMAGE_IMPLEMENTATION STBI_ONLY_PNG STBI_ONLY_GIF)
    target_compile_options(idisp_stb PRIVATE -w)
endif()
