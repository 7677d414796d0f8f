#ifdef _WIN32

#include "os/file.hpp"

#include <algorithm>

#include "os/windows/system.hpp"

namespace sennit::detail::os {
namespace {

constexpr std::size_t kMostAtOnce = std::size_t{1} << 24;  // Network shares refuse much larger transfers.

std::uint64_t join_halves(DWORD high, DWORD low) {
  return std::uint64_t{high} << 32 | low;
}

}  // namespace

void set_errno_from_windows() {
  const auto condition = std::system_category().default_error_condition(static_cast<int>(::GetLastError()));
  errno = condition.category() == std::generic_category() ? condition.value() : EIO;
}

Descriptor open_handle(const std::filesystem::path& path, DWORD access, DWORD sharing, DWORD disposition,
                       DWORD flags) {
  // A deleted file keeps its name until it is closed. Only the kernel's status tells that from a refusal.
  constexpr DWORD kDeletePending = 0xC0000056;
  static const auto kernel_status = reinterpret_cast<DWORD (*)()>(
      reinterpret_cast<void (*)()>(::GetProcAddress(::GetModuleHandleW(L"ntdll"), "RtlGetLastNtStatus")));

  const HANDLE handle = ::CreateFileW(path.c_str(), access, sharing, nullptr, disposition, flags, nullptr);
  if (handle != INVALID_HANDLE_VALUE) return Descriptor(HandleToLong(handle));
  const DWORD error = ::GetLastError();
  if (error == ERROR_ACCESS_DENIED && kernel_status != nullptr && kernel_status() == kDeletePending) {
    errno = disposition == CREATE_NEW ? EEXIST : ENOENT;
  } else {
    set_errno_from_windows();
  }
  return Descriptor();
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::CloseHandle(handle_of(number_));
}

std::optional<FileStatus> status(int descriptor) {
  if (::GetFileType(handle_of(descriptor)) != FILE_TYPE_DISK) return FileStatus{FileType::special, 0, {}, {}};
  BY_HANDLE_FILE_INFORMATION facts = {};
  if (!::GetFileInformationByHandle(handle_of(descriptor), &facts)) {
    set_errno_from_windows();
    return {};
  }
  constexpr std::uint64_t kTicksPerSecond = 10'000'000;
  const std::uint64_t ticks =
      join_halves(facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime);
  return FileStatus{
      (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileType::folder : FileType::regular,
      join_halves(facts.nFileSizeHigh, facts.nFileSizeLow),
      {facts.dwVolumeSerialNumber, join_halves(facts.nFileIndexHigh, facts.nFileIndexLow)},
      {ticks / kTicksPerSecond, ticks % kTicksPerSecond * 100}};
}

std::optional<std::size_t> read_some(int descriptor, char* to, std::size_t capacity) {
  DWORD count = 0;
  if (::ReadFile(handle_of(descriptor), to, std::min(capacity, kMostAtOnce), &count, nullptr)) return count;
  set_errno_from_windows();
  return {};
}

bool write_all(int descriptor, std::string_view bytes) {
  for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
    if (!::WriteFile(handle_of(descriptor), bytes.data(), std::min(bytes.size(), kMostAtOnce), &written,
                     nullptr)) {
      set_errno_from_windows();
      return false;
    }
  }
  return true;
}

// A folder cannot be locked. The lock is an object named for it, which exists while its handle is open.
FolderLock::FolderLock(const std::filesystem::path& folder) {
  const Descriptor opened = open_handle(folder, FILE_READ_ATTRIBUTES);
  const std::optional<FileStatus> facts = opened ? status(opened.get()) : std::nullopt;
  if (!facts) throw_io_error("open", folder);
  const auto [volume, number] = facts->identity;
  const std::string name = "Global\\sennit-folder-" + std::to_string(volume) + "-" + std::to_string(number);
  ::SetLastError(ERROR_SUCCESS);
  const HANDLE lock = ::CreateMutexA(nullptr, FALSE, name.c_str());
  const DWORD error = ::GetLastError();
  if (lock != nullptr) folder_ = Descriptor(HandleToLong(lock));
  if (error == ERROR_ALREADY_EXISTS || error == ERROR_ACCESS_DENIED)  // The latter, if another user has it.
    throw_io_error("write", std::filesystem::path(folder) += ", which another writer is changing", EBUSY);
  if (lock == nullptr) {
    set_errno_from_windows();
    throw_io_error("lock", folder);
  }
}

FolderLock::~FolderLock() = default;

void FolderLock::sync() const {}  // NTFS journals changes to names in their order.

}  // namespace sennit::detail::os

#endif
