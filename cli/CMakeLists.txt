# The sennit command. Each subcommand registers itself, so a new source file is all that it needs.
find_package(CLI11 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(simdjson REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sennit_cli ${sources})
set_target_properties(sennit_cli PROPERTIES OUTPUT_NAME sennit RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(sennit_cli PRIVATE .)
target_link_libraries(sennit_cli PRIVATE
  sennit::sennit CLI11::CLI11 Iconv::Iconv ZLIB::ZLIB PkgConfig::zstd PkgConfig::utf8proc simdjson::simdjson)

# Parsing arguments takes no time to run and, optimised, a long time to compile.
set_source_files_properties(frame/parse.cpp PROPERTIES COMPILE_OPTIONS -O0)

# GCC 12 reports overlapping copies in `"literal" + std::string` where there are none.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(sennit_cli PRIVATE -Wno-restrict)
endif()

install(TARGETS sennit_cli)
