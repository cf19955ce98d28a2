# How a firmware build takes its ids from a layout. Needs an installed idisp.
cmake_minimum_required(VERSION 3.20)
project(boiler_firmware LANGUAGES C)

find_package(idisp REQUIRED)
idisp_add_layout(panel ../boiler/layout.json WITH_BITMAPS STRICT)

add_executable(firmware main.c)
target_link_libraries(firmware PRIVATE panel)
