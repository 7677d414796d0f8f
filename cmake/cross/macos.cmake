# Toolchain: macOS on ARM, with the program ZIG, which holds Clang, libc++ and the system's headers.
# It shows that Sennit compiles and links. The command's libraries have Debian's headers, from ARM_ROOT.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)

set(tools ${CMAKE_BINARY_DIR}/tools)
# zig's linker makes no bundles, and cannot read nanobind's file of the names that CPython will supply.
set(preamble [[#!/usr/bin/env bash
set -- "${@/#-bundle/-shared}"
set -- "${@/#-Wl,@*/-Wl,-undefined,dynamic_lookup}"
]])
function(write_tool name command)
  file(WRITE ${tools}/${name} "${preamble}exec '${ZIG}' ${command} \"$@\"\n")
  file(CHMOD ${tools}/${name} PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endfunction()
write_tool(c++ "c++ -target aarch64-macos -fno-sanitize=undefined -g0")
write_tool(ar ar)
write_tool(ranlib ranlib)
set(CMAKE_CXX_COMPILER ${tools}/c++)
# zig links a libc++ of its own. With this, what the system's libc++ lacks is refused all the same.
add_compile_options(-Wno-macro-redefined -D_LIBCPP_HAS_VENDOR_AVAILABILITY_ANNOTATIONS=1)
set(CMAKE_AR ${tools}/ar CACHE FILEPATH "")
set(CMAKE_RANLIB ${tools}/ranlib CACHE FILEPATH "")
set(CMAKE_INSTALL_NAME_TOOL true CACHE FILEPATH "Never called")

# A text stub is all that a linker needs of a library, and is what Apple's SDK has.
function(write_stub name)
  list(TRANSFORM ARGN PREPEND _)
  list(JOIN ARGN ", " symbols)
  file(CONFIGURE OUTPUT ${tools}/lib${name}.tbd CONTENT "--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: '/usr/lib/lib${name}.dylib'
exports:
  - targets: [ arm64-macos ]
    symbols: [ ${symbols} ]
...
")
endfunction()
file(READ ${ARM_ROOT}/usr/include/utf8proc.h header)
string(REGEX MATCHALL "utf8proc_[A-Za-z_]+" names "${header}")
list(REMOVE_DUPLICATES names)
write_stub(utf8proc ${names})
write_stub(iconv iconv iconv_open iconv_close)
set(CMAKE_LIBRARY_PATH ${tools})
set(Iconv_INCLUDE_DIR ${tools} CACHE PATH "zig has the header")
set(utf8proc_library ${tools}/libutf8proc.tbd CACHE FILEPATH "")
