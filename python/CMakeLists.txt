# The extension module sennit._core. Each binding registers itself, so a new source file is all that it needs.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# The kernels are in the library. Here -O3 would only take longer to compile.
add_compile_options($<$<CONFIG:Release>:-O2> $<$<CONFIG:Sanitize,Races,Cross>:-O0>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# A domain of our own keeps the error translator and the pickling of functions from other nanobind modules.
nanobind_add_module(sennit_python NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS NB_DOMAIN sennit ${sources})
set_target_properties(sennit_python PROPERTIES OUTPUT_NAME _core)
target_include_directories(sennit_python PRIVATE .)
target_link_libraries(sennit_python PRIVATE sennit::sennit)
target_compile_options(nanobind-static PRIVATE -w)
get_target_property(nanobind_sources nanobind-static SOURCES)
set_source_files_properties(${nanobind_sources} PROPERTIES UNITY_GROUP nanobind)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Unexported, the library is called directly and cannot clash with another copy in the process.
  target_link_options(sennit_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

# GCC 12 reports overlapping copies in `"literal" + std::string` where there are none.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(sennit_python PRIVATE -Wno-restrict)
endif()

if(SKBUILD)
  install(TARGETS sennit_python LIBRARY DESTINATION sennit)
  return()
endif()

# The developer build is importable with PYTHONPATH=BUILD/python. Links make edits to Python files live.
set_target_properties(sennit_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY sennit)
file(GLOB_RECURSE package CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     sennit/*.py sennit/*.pyi sennit/*.typed)
foreach(name IN LISTS package)
  cmake_path(GET name PARENT_PATH folder)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${CMAKE_CURRENT_BINARY_DIR}/${name} SYMBOLIC)
endforeach()
