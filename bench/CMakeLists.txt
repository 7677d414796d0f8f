# One program per runners/*.cpp, built as build/release/bench/NAME by the target `runners`. A runner that links
# peers finds them in runners/NAME.cmake, where ${runner} is its target.
add_custom_target(runners)
file(GLOB runner_sources CONFIGURE_DEPENDS runners/*.cpp)
foreach(source IN LISTS runner_sources)
  get_filename_component(name ${source} NAME_WE)
  set(runner bench_${name})
  add_executable(${runner} EXCLUDE_FROM_ALL ${source})
  add_dependencies(runners ${runner})
  set_target_properties(${runner} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(${runner} PRIVATE sennit::sennit)
  include(runners/${name}.cmake OPTIONAL)
endforeach()
