include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS idisp)
install(DIRECTORY man/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 FILES_MATCHING PATTERN "*.1")
install(DIRECTORY man/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man5 FILES_MATCHING PATTERN "*.5")
install(FILES completions/idisp.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME idisp)
install(FILES completions/idisp.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(FILES docs/layout.schema.json docs/names.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/idisp)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/idisp USE_SOURCE_PERMISSIONS)
install(FILES README.md CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

# Debian's zsh looks in a different folder under /usr than under any other prefix, which is known only now.
install(CODE "
    set(folder site-functions)
    if(CMAKE_INSTALL_PREFIX MATCHES \"(^|_CPack_Packages/.*)/usr/?$\")
        set(folder vendor-completions)
    endif()
    file(INSTALL \"${PROJECT_SOURCE_DIR}/completions/_idisp\"
         DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${folder}\")")

# The unit names the program by its whole path. systemd does not look in the folder of one processor's libraries.
install(CODE "
    string(REGEX REPLACE \"^.*/_CPack_Packages/.*/usr/?$\" /usr prefix \"\${CMAKE_INSTALL_PREFIX}\")
    cmake_path(APPEND prefix \"${CMAKE_INSTALL_BINDIR}\" idisp OUTPUT_VARIABLE idisp_program)
    configure_file(\"${PROJECT_SOURCE_DIR}/cmake/idisp@.service.in\" \"${PROJECT_BINARY_DIR}/idisp@.service\" @ONLY)")
install(FILES ${PROJECT_BINARY_DIR}/idisp@.service DESTINATION lib/systemd/system)

# The package is only a program, so it suits a firmware build for any processor.
set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/idisp)
configure_package_config_file(cmake/idispConfig.cmake.in idispConfig.cmake
    INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(idispConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/idispConfig.cmake ${PROJECT_BINARY_DIR}/idispConfigVersion.cmake
    cmake/idispLinkInputs.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The idisp maintainers")
set(CPACK_PACKAGE_DESCRIPTION "idisp converts images, compiles JSON screen layouts, deploys them to a display over a
serial port, follows its touch events, and simulates the display for tests.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
# These are loaded when they are needed, and so are not detected.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfontconfig1, libraqm0, libunibreak${unibreak_abi}, libmicrohttpd12, libmosquitto1")
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", fonts-dejavu-core") # for the themes
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "librsvg2-bin, libthai0, ca-certificates")
if(IDISP_LINKED_PACKAGES)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${IDISP_LINKED_PACKAGES}")
else()
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
