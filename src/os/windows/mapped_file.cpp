#ifdef _WIN32

#include "os/mapped_file.hpp"

#include "os/windows/system.hpp"

namespace sennit::detail::os {

MappedFile::MappedFile(const std::filesystem::path& path, bool copy) {
  Descriptor file = open_handle(path, GENERIC_READ, copy ? kShareAll : FILE_SHARE_READ | FILE_SHARE_DELETE);
  const std::optional<FileStatus> opened = file ? status(file.get()) : std::nullopt;
  if (!opened) throw_io_error("open", path);
  require_regular(opened->type, "open", path);
  const std::size_t size = opened->size;
  if (size == 0) return;
  if (copy) {
    read_copy(file, size, path);
    return;
  }
  const HANDLE section = ::CreateFileMappingW(handle_of(file.get()), nullptr, PAGE_READONLY, 0, 0, nullptr);
  const void* view = section == nullptr ? nullptr : ::MapViewOfFile(section, FILE_MAP_READ, 0, 0, size);
  if (view == nullptr) set_errno_from_windows();
  if (section != nullptr) ::CloseHandle(section);
  if (view == nullptr) throw_io_error("map", path);
  bytes_ = {static_cast<const char*>(view), size};
  file_ = std::move(file);
}

MappedFile::~MappedFile() {
  if (file_) ::UnmapViewOfFile(bytes_.data());
}

void will_read(std::string_view range) noexcept {
  WIN32_MEMORY_RANGE_ENTRY entry = {const_cast<char*>(range.data()), range.size()};
  if (!range.empty()) ::PrefetchVirtualMemory(::GetCurrentProcess(), 1, &entry, 0);
}

void will_probe(std::string_view /*range*/) noexcept {}  // Windows has no such hint for a mapping.

}  // namespace sennit::detail::os

#endif
