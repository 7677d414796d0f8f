#ifdef _WIN32

#include "os/atomic_file.hpp"

#include <atomic>
#include <cstring>
#include <string>
#include <vector>

#include "os/windows/system.hpp"

namespace sennit::detail::os {
namespace {

namespace fs = std::filesystem;

// A reader of an index holds its manifest for a moment, and a virus scanner any new file.
constexpr int kRenameTries = 20;
constexpr DWORD kMillisecondsBetweenTries = 5;

/// The file's name with every link followed, or `otherwise` on a file system that cannot tell.
fs::path final_path(const Descriptor& file, const fs::path& otherwise) {
  std::wstring name(::GetFinalPathNameByHandleW(handle_of(file.get()), nullptr, 0, 0), L'\0');
  const DWORD size = ::GetFinalPathNameByHandleW(handle_of(file.get()), name.data(), name.size(), 0);
  return size == 0 || size >= name.size() ? otherwise : fs::path(name.substr(0, size));
}

/// Replaces a file even while it is open, as POSIX does. It takes NTFS and Windows 10.
bool rename_as_posix(const fs::path& from, const fs::path& to) {
  constexpr auto kFileRenameInfoEx = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);
  constexpr DWORD kReplaceWithPosixSemantics = 3;
  const Descriptor file = open_handle(from, DELETE);
  const std::size_t name_bytes = to.native().size() * sizeof(wchar_t);
  FILE_RENAME_INFO head = {};
  head.FileNameLength = name_bytes;
  std::vector<char> request(sizeof head + name_bytes);
  std::memcpy(request.data(), &head, sizeof head);
  std::memcpy(request.data(), &kReplaceWithPosixSemantics, sizeof(DWORD));  // Older headers lack the field.
  std::memcpy(request.data() + offsetof(FILE_RENAME_INFO, FileName), to.c_str(), name_bytes);
  return file && ::SetFileInformationByHandle(handle_of(file.get()), kFileRenameInfoEx, request.data(),
                                              request.size());
}

bool rename_over(const fs::path& from, const fs::path& to) {
  if (::MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
    return true;
  set_errno_from_windows();
  return false;
}

/// A mapped file cannot be replaced, but it can be moved. It is deleted when its last reader closes it.
bool rename_after_moving_aside(const fs::path& from, const fs::path& to) {
  const fs::path aside = temporary_path(to.parent_path());
  if (!rename_over(to, aside)) return false;
  if (!rename_over(from, to)) {
    ::MoveFileExW(aside.c_str(), to.c_str(), 0);
    return false;
  }
  open_handle(aside, DELETE, kShareAll, OPEN_EXISTING, FILE_FLAG_DELETE_ON_CLOSE);
  return true;
}

bool replace_file(const fs::path& from, const fs::path& to) {
  for (int tries = 0; tries < kRenameTries; ++tries) {
    if (rename_over(from, to)) return true;
    if (errno != EACCES && errno != EBUSY) return false;
    if (rename_as_posix(from, to)) return true;
    ::Sleep(kMillisecondsBetweenTries);
  }
  return rename_after_moving_aside(from, to);
}

}  // namespace

fs::path temporary_path(const fs::path& folder) {
  static std::atomic<unsigned> serial = 0;
  return folder /
         (".sennit-" + std::to_string(::GetCurrentProcessId()) + "-" + std::to_string(serial++) + ".tmp");
}

AtomicFile::AtomicFile(fs::path path, Special special) : name_(std::move(path)), file_(create(special)) {}

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) ::DeleteFileW(temporary_.c_str());
}

// Only the command writes to devices.
Descriptor AtomicFile::create(Special /*special*/) {
  const Descriptor old = open_handle(name_, FILE_READ_ATTRIBUTES);
  if (!old && (errno != ENOENT || name_.empty())) fail();
  target_ = fs::absolute(name_);
  if (old) {
    const std::optional<FileStatus> facts = status(old.get());
    if (!facts) fail();
    require_regular(facts->type, "write to", name_);
    target_ = final_path(old, target_);
    if ((::GetFileAttributesW(target_.c_str()) & FILE_ATTRIBUTE_READONLY) != 0)
      throw_io_error("write to", name_, EACCES);
  }
  while (true) {
    temporary_ = temporary_path(target_.parent_path());
    Descriptor named = open_handle(temporary_, GENERIC_WRITE | WRITE_DAC, FILE_SHARE_DELETE, CREATE_NEW, 0);
    if (!named && errno == EACCES)  // A share may not let its users change permissions.
      named = open_handle(temporary_, GENERIC_WRITE, FILE_SHARE_DELETE, CREATE_NEW, 0);
    if (named) return named;
    if (errno != EEXIST) fail();
  }
}

void AtomicFile::write_at(std::uint64_t offset, std::string_view bytes) {
  LARGE_INTEGER position = {};
  position.QuadPart = static_cast<LONGLONG>(offset);
  if (!::SetFilePointerEx(handle_of(file_.get()), position, nullptr, FILE_BEGIN)) {
    set_errno_from_windows();
    fail();
  }
  if (!write_all(file_.get(), bytes)) fail();
}

void AtomicFile::commit() {
  inherit_attributes();
  if (!::FlushFileBuffers(handle_of(file_.get()))) {
    set_errno_from_windows();
    fail();
  }
  file_ = Descriptor();  // A file that is open for writing cannot be opened by a reader.
  if (!replace_file(temporary_, target_)) fail();
  temporary_.clear();
}

// The access control list. A file system without one may refuse, which does no harm.
void AtomicFile::inherit_attributes() const {
  DWORD size = 0;
  ::GetFileSecurityW(target_.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<char> security(size);
  if (size != 0 &&
      ::GetFileSecurityW(target_.c_str(), DACL_SECURITY_INFORMATION, security.data(), size, &size))
    ::SetKernelObjectSecurity(handle_of(file_.get()), DACL_SECURITY_INFORMATION, security.data());
}

}  // namespace sennit::detail::os

#endif
