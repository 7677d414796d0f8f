# One program holds every target: each NAME.cpp here. With SENNIT_FUZZ libFuzzer drives it, and otherwise
# seeded random bytes do. A target that needs further sources adds them in NAME.cmake.
file(GLOB targets CONFIGURE_DEPENDS *.cpp)
file(GLOB oracles CONFIGURE_DEPENDS ../tests/*/oracle.cpp)
add_library(fuzz_checks OBJECT ${targets} ${oracles} frame/fuzz.cpp frame/files.cpp)
target_include_directories(fuzz_checks PUBLIC .)
target_link_libraries(fuzz_checks PUBLIC test_support sennit_cli_base)
# The checks and oracles are not under test. With only ASan they compile and run far faster, and libFuzzer does not
# collect inputs for their branches.
target_compile_options(fuzz_checks PRIVATE -fno-sanitize=undefined
  "$<$<BOOL:${SENNIT_FUZZ}>:-O2;-fno-sanitize=fuzzer-no-link>")
add_executable(fuzz)
target_link_libraries(fuzz PRIVATE fuzz_checks)

if(SENNIT_FUZZ)
  target_sources(fuzz PRIVATE frame/libfuzzer.cpp)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
else()
  target_sources(fuzz PRIVATE frame/seeded.cpp)
endif()

# Without the sanitizers a run would miss most of what it is for.
string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Sanitize is_tested)
if(NOT is_tested)
  set_target_properties(fuzz fuzz_checks PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
file(GLOB additions CONFIGURE_DEPENDS *.cmake)
foreach(addition IN LISTS additions)
  include(${addition})
endforeach()
foreach(source IN LISTS targets)
  get_filename_component(name ${source} NAME_WE)
  if(is_tested)
    add_test(NAME fuzz.${name} COMMAND fuzz ${name})
  endif()
endforeach()
