# A project that uses Sennit: an installed one, or with -DSENNIT_GIT_URL=URL one that it fetches and builds.
cmake_minimum_required(VERSION 3.22)
project(count_matches CXX)

if(SENNIT_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(sennit GIT_REPOSITORY ${SENNIT_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(sennit)
else()
  find_package(sennit 0.1 REQUIRED)
endif()

add_executable(count_matches count_matches.cpp)
target_link_libraries(count_matches PRIVATE sennit::sennit)
