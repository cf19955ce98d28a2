# How a firmware build takes its ids from a layout. Needs an installed idisp.
cmake_minimum_required(VERSION 3.20)
project(boiler_firmware LANGUAGES C)

# idisp runs on the computer that builds, so it is not among the packages of a cross build's toolchain.
find_package(idisp REQUIRED NO_CMAKE_FIND_ROOT_PATH)
idisp_add_layout(panel ../boiler/layout.json WITH_BITMAPS STRICT)

add_executable(firmware main.c)
target_link_libraries(firmware PRIVATE panel)
