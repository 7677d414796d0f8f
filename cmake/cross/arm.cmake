# Toolchain: Linux on ARM64. Tests run under qemu. ARM_ROOT is what scripts/fetch-arm-libraries has filled.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${ARM_ROOT})
include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
