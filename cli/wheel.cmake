# The command in a Python wheel. It is installed as it is, so it starts without an interpreter.
install(TARGETS sennit_cli DESTINATION ${SKBUILD_SCRIPTS_DIR})

# auditwheel and delocate bundle only what is linked. So each library that is loaded on demand gets a loader: an
# empty library in the package that links it, and that the command opens in its place.
file(STRINGS input/libraries.hpp declarations REGEX "SharedLibrary k")
list(TRANSFORM declarations REPLACE "^.*{\"([^\"]+)\".*$" "\\1" OUTPUT_VARIABLE names)
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(name IN LISTS names)
  find_library(${name}_to_load ${name} HINTS ${library_folders} REQUIRED)
  add_library(sennit-${name} SHARED ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
  target_link_libraries(sennit-${name} PRIVATE
    $<$<PLATFORM_ID:Linux>:-Wl,--no-as-needed> ${${name}_to_load} $<$<PLATFORM_ID:Linux>:-Wl,--as-needed>)
  set_target_properties(sennit-${name} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS sennit-${name} DESTINATION sennit/loaders)
endforeach()

# From the folder of scripts to that of packages: in a venv, a prefix or a user's home, on Red Hat's and Debian's
# systems, for a user of macOS, and after `pip install --target`.
find_package(Python REQUIRED COMPONENTS Interpreter)
set(python python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
set(run_paths lib/${python}/site-packages lib64/${python}/site-packages lib/${python}/dist-packages
    lib/python/site-packages .)
list(TRANSFORM run_paths REPLACE "(.+)" "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/../\\1/sennit/loaders")
set_target_properties(sennit_cli PROPERTIES INSTALL_RPATH "${run_paths}")
