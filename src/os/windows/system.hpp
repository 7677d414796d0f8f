// What the Windows files share. They define what the library calls; the command is not built there.
// A Descriptor holds a handle, of which Windows uses only 32 bits.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <filesystem>

#include "os/file.hpp"

#ifndef __GLIBCXX__
#error "On Windows, Sennit needs libstdc++: only its path::string() is UTF-8, as messages must be"
#endif

namespace sennit::detail::os {

inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

inline HANDLE handle_of(int descriptor) {
  return LongToHandle(descriptor);
}

/// Sets errno to the nearest of the last Windows error.
void set_errno_from_windows();

/// CreateFileW, for folders too. Sets errno if it fails.
Descriptor open_handle(const std::filesystem::path& path, DWORD access, DWORD sharing = kShareAll,
                       DWORD disposition = OPEN_EXISTING, DWORD flags = FILE_FLAG_BACKUP_SEMANTICS);

}  // namespace sennit::detail::os
