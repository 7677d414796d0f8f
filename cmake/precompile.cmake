# Parsing the standard headers is half of the time to compile most files, so it is done once per target.
# CMAKE_DISABLE_PRECOMPILE_HEADERS=ON turns this off. scripts/lint does without.
set(common_headers <algorithm> <array> <atomic> <bit> <cmath> <cstring> <filesystem> <functional> <memory>
    <mutex> <numeric> <optional> <span> <string> <thread> <unordered_map> <vector>)
set(vector_headers "")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(vector_headers <immintrin.h>)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  set(vector_headers <arm_neon.h>)
endif()

target_precompile_headers(sennit PRIVATE ${common_headers} ${vector_headers})
set_source_files_properties(src/version.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

if(TARGET sennit_cli)
  target_precompile_headers(sennit_cli_base PRIVATE ${common_headers})
  target_precompile_headers(sennit_cli REUSE_FROM sennit_cli_base)
endif()

if(TARGET sennit_python)
  target_precompile_headers(sennit_python PRIVATE <nanobind/nanobind.h> ${common_headers})
endif()

if(TARGET test_support)
  target_precompile_headers(test_support PRIVATE <gtest/gtest.h> <random> ${common_headers})
  get_property(tests DIRECTORY tests PROPERTY BUILDSYSTEM_TARGETS)
  list(FILTER tests INCLUDE REGEX "^test_")
  list(REMOVE_ITEM tests test_support)
  foreach(test IN LISTS tests)
    target_precompile_headers(${test} REUSE_FROM test_support)
  endforeach()
endif()

if(TARGET fuzz)
  target_precompile_headers(fuzz_checks PRIVATE <gtest/gtest.h> <random> ${common_headers})
endif()
