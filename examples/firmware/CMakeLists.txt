# A firmware that runs the boiler's panel through a generated driver. Needs an installed idisp. To try it on a PC:
#     cmake -B build && cmake --build build
#     idisp sim --web --layout ../boiler/layout.json -- build/firmware
cmake_minimum_required(VERSION 3.20)
project(boiler_firmware LANGUAGES C)

# idisp runs on the computer that builds, so it is not among the packages of a cross build's toolchain.
find_package(idisp REQUIRED NO_CMAKE_FIND_ROOT_PATH)
idisp_add_layout(panel ../boiler/layout.json DRIVER panel.c WITH_BITMAPS STRICT)

add_executable(firmware main.c board_pc.c)
target_link_libraries(firmware PRIVATE panel)
