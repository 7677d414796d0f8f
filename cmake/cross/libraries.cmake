# For a toolchain file: the command's libraries are looked for under ARM_ROOT, and nowhere else.
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ARM_ROOT ZIG)
set(CMAKE_INCLUDE_PATH ${ARM_ROOT}/usr/include)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${ARM_ROOT})
set(ENV{PKG_CONFIG_LIBDIR} ${ARM_ROOT}/usr/lib/aarch64-linux-gnu/pkgconfig)
