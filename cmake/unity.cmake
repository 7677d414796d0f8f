# With CMAKE_UNITY_BUILD, the files of each folder are compiled as one unit, so that they share their headers and
# template instances. Names in anonymous namespaces must therefore differ within a folder.
function(unite_by_folder directory)
  get_property(targets DIRECTORY ${directory} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${directory} NORMALIZE)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(IS_PREFIX PROJECT_SOURCE_DIR ${folder} is_ours)
      if(is_ours AND NOT folder MATCHES "/site-packages/|/bench/")
        cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} DIRECTORY ${directory} PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
  get_property(children DIRECTORY ${directory} PROPERTY SUBDIRECTORIES)
  foreach(child IN LISTS children)
    unite_by_folder(${child})
  endforeach()
endfunction()

if(CMAKE_UNITY_BUILD)
  unite_by_folder(${PROJECT_SOURCE_DIR})
  # GCC takes an included .cpp file for a header.
  target_compile_options(sennit PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # Two kernels include byte_set_kernel.hpp, which can be in a unit only once.
  set_source_files_properties(src/matcher/failureless.cpp src/matcher/positions.cpp
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # A compiler inlines less in a large unit, and the kernels are tuned in small ones.
  if(CMAKE_BUILD_TYPE STREQUAL Release)
    set_target_properties(sennit PROPERTIES UNITY_BUILD OFF)
  endif()
endif()
