# Each folder of *_test.cpp files is one program, run once per SIMD level.

# The tests' own code gains nothing from -O3, which would double the time to compile it.
# The sanitizer is for the library's code; in the tests' own, its checks would double that time again.
add_compile_options(-O1 $<$<CONFIG:Sanitize>:-fno-sanitize=undefined>)

if(CMAKE_CROSSCOMPILING)
  set(GTEST_SOURCE /usr/src/googletest/googletest CACHE PATH "GoogleTest's source, to build it for the target")
  add_library(gtest STATIC ${GTEST_SOURCE}/src/gtest-all.cc)
  add_library(GTest::gtest ALIAS gtest)
  target_include_directories(gtest SYSTEM PUBLIC ${GTEST_SOURCE}/include PRIVATE ${GTEST_SOURCE})
  target_compile_options(gtest PRIVATE -O0 -w)
else()
  find_package(GTest REQUIRED)
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_support PUBLIC sennit::sennit GTest::gtest)
set_source_files_properties(support/test_data.cpp PROPERTIES
  COMPILE_DEFINITIONS SENNIT_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")

if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(levels scalar neon)
elseif(SENNIT_EMULATE_AVX512)
  set(levels avx512)  # The scalar level's code, at the one width that a release build may be unable to run.
else()
  set(levels scalar avx2 avx512)
endif()

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
# test_work replaces some of the library's objects, so those must not be united: see cmake/unity.cmake.
if(CMAKE_UNITY_BUILD AND NOT CMAKE_BUILD_TYPE MATCHES "Release|Lint")
  list(REMOVE_ITEM folders work)
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support)
  foreach(level IN LISTS levels)
    add_test(NAME ${folder}.${level} COMMAND test_${folder} --gtest_brief=1)
    set_tests_properties(${folder}.${level} PROPERTIES ENVIRONMENT SENNIT_SIMD=${level} SKIP_RETURN_CODE 77)
  endforeach()
endforeach()

if(NOT TARGET test_work)
  return()
endif()
# test_work has its own copy of the code whose work it counts: see work/work.hpp.
file(GLOB counted_sources CONFIGURE_DEPENDS
  ../src/matcher/cover.cpp ../src/matcher/host_edges.cpp ../src/matcher/lines.cpp
  ../src/approximate/segment.cpp ../src/approximate/wildcard_pattern.cpp
  ../src/search/fi*.cpp ../src/search/probes.cpp
  ../src/matcher/automaton.cpp ../src/matcher/leftmost.cpp ../src/matcher/overlapping.cpp
  ../src/structure/lyndon.cpp ../src/structure/palindromes.cpp ../src/structure/periods.cpp)
add_library(counted OBJECT ${counted_sources})
target_link_libraries(counted PRIVATE test_support)
target_precompile_headers(counted REUSE_FROM test_support)
target_compile_options(counted PRIVATE -fsanitize-coverage=trace-pc)
target_link_libraries(test_work PRIVATE counted)
