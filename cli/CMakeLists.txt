# The sennit command. Each subcommand registers itself, so a new source file is all that it needs.
if(WIN32)
  message(STATUS "The sennit command is not built on Windows")
  return()
endif()

option(SENNIT_REQUIRE_CLI "Under pip too, fail if the command's libraries are missing" OFF)
include(libraries.cmake)
if(missing_libraries)
  file(STRINGS ../scripts/packages/build.txt debian_packages REGEX "-dev$")
  list(JOIN debian_packages " " debian_packages)
  if(NOT SKBUILD OR SENNIT_REQUIRE_CLI)
    message(FATAL_ERROR "The sennit command needs ${missing_libraries}. Install them (on Debian: ${debian_packages}), "
                        "or build without it: -DSENNIT_BUILD_CLI=OFF")
  endif()
  # pip goes on with the module alone. It hides this message, so a script in the command's place repeats it.
  message(WARNING "The sennit command is left out, as it needs ${missing_libraries}")
  configure_file(not-built.sh.in not-built.sh @ONLY)
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/not-built.sh DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME sennit)
  return()
endif()

add_compile_options($<$<CONFIG:Cross>:-O0>)  # For cmake/ports.mk, where compiling takes longer than the tests.

# What the subcommands share is a library, so that the fuzz targets can link it too.
file(GLOB base_sources CONFIGURE_DEPENDS frame/*.cpp input/*.cpp)
list(FILTER base_sources EXCLUDE REGEX "/frame/main\\.cpp$")
add_library(sennit_cli_base STATIC ${base_sources})
target_include_directories(sennit_cli_base PUBLIC . ../src)  # Of src/, only os/.
target_link_libraries(sennit_cli_base PUBLIC
  sennit::sennit Iconv::Iconv ${utf8proc_library} ${CMAKE_DL_LIBS})
target_include_directories(sennit_cli_base SYSTEM PUBLIC ${library_headers})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${base_sources})
add_executable(sennit_cli ${sources})
set_target_properties(sennit_cli PROPERTIES OUTPUT_NAME sennit RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sennit_cli PRIVATE sennit_cli_base)

# Loading the shared C++ runtime takes as long as searching five megabytes.
option(SENNIT_STATIC_RUNTIME "Link the command with the static C++ runtime, where there is one" ON)
if(SENNIT_STATIC_RUNTIME AND NOT APPLE AND NOT BUILD_SHARED_LIBS AND NOT CMAKE_CXX_FLAGS MATCHES sanitize)
  include(CheckLinkerFlag)
  check_linker_flag(CXX "-static-libstdc++;-static-libgcc" has_static_runtime)
  target_link_options(sennit_cli PRIVATE "$<$<BOOL:${has_static_runtime}>:-static-libstdc++;-static-libgcc>")
endif()

# GCC 12 reports bad copies that cannot happen when it inlines all of `"literal" + std::string`. This is -O2's limit.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(sennit_cli_base PUBLIC --param=max-inline-insns-single=70)
endif()
target_compile_options(sennit_cli_base PUBLIC ${libutf8proc_CFLAGS_OTHER})

if(SKBUILD)
  include(wheel.cmake)
  return()
endif()

if(APPLE)
  set_target_properties(sennit_cli PROPERTIES BUILD_RPATH "${library_folders}" INSTALL_RPATH "${library_folders}")
endif()

if(NOT CMAKE_CROSSCOMPILING)
  foreach(kind man bash zsh fish)
    add_custom_command(TARGET sennit_cli POST_BUILD COMMAND sennit_cli --generate ${kind} > sennit.${kind}
                       BYPRODUCTS sennit.${kind} VERBATIM)
  endforeach()
endif()
