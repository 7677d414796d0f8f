# What `cmake --install` lays down: headers, the library, a CMake package and a pkg-config file.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sennit)

install(TARGETS sennit EXPORT sennit-targets)
install(DIRECTORY include/sennit TYPE INCLUDE)
install(EXPORT sennit-targets NAMESPACE sennit:: DESTINATION ${package_dir})
write_basic_package_version_file(sennit-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/sennit-config.cmake ${PROJECT_BINARY_DIR}/sennit-config-version.cmake
        DESTINATION ${package_dir})

# Paths are relative to the .pc file, so they hold under any --prefix.
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/sennit.pc.in sennit.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sennit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
