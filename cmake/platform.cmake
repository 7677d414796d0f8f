# What each compiler and system needs. docs/install.md has the list.
if(MSVC)
  message(FATAL_ERROR "Sennit's kernels use GCC's vector extension, which Visual C++ lacks. "
                      "Put MinGW-w64's g++ on the PATH, set CXX=g++, and use the Ninja generator.")
endif()

if(MINGW)
  add_compile_definitions(_WIN32_WINNT=0x0A00)
  add_compile_options(-Wa,-mbig-obj)
  # GCC keeps AVX registers on the stack with aligned moves, but on Windows aligns the stack to 16 bytes only.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
  # MinGW's runtime is on no PATH but a developer's.
  add_link_options(-static)
endif()
