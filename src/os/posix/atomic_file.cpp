#ifndef _WIN32

#include "os/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#endif

namespace sennit::detail::os {
namespace {

namespace fs = std::filesystem;

/// Where a chain of links ends, whether or not a file is there yet.
fs::path follow_links(fs::path path) {
  std::error_code error;
  while (fs::is_symlink(path, error)) {
    const fs::path link = fs::read_symlink(path, error);
    if (error) break;
    path = path.parent_path() / link;
  }
  return path;
}

/// Access control lists are among these.
void copy_extended_attributes([[maybe_unused]] const std::string& from, [[maybe_unused]] int to) {
#ifdef __linux__
  ::fremovexattr(to, "system.posix_acl_access");  // What the folder handed down.
  std::string names(XATTR_LIST_MAX, '\0');
  std::string value(XATTR_SIZE_MAX, '\0');
  const ssize_t end = ::listxattr(from.c_str(), names.data(), names.size());
  for (ssize_t at = 0; at < end; at = static_cast<ssize_t>(names.find('\0', at)) + 1) {
    const ssize_t size = ::getxattr(from.c_str(), &names[at], value.data(), value.size());
    if (size >= 0) ::fsetxattr(to, &names[at], value.data(), size, 0);
  }
#elif defined(__APPLE__)
  if (const Descriptor old = open_to_read(from))
    ::fcopyfile(old.get(), to, nullptr, COPYFILE_ACL | COPYFILE_XATTR);
#endif
}

bool put_on_disk(int descriptor) {
#ifdef F_FULLFSYNC
  if (::fcntl(descriptor, F_FULLFSYNC) == 0) return true;  // On macOS, fsync stops at the drive's cache.
#endif
  return ::fsync(descriptor) == 0;
}

}  // namespace

fs::path temporary_path(const fs::path& folder) {
  static std::atomic<unsigned> serial = 0;
  return folder / (".sennit-" + std::to_string(::getpid()) + "-" + std::to_string(serial++) + ".tmp");
}

AtomicFile::AtomicFile(fs::path path, Special special) : name_(std::move(path)), file_(create(special)) {}

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

Descriptor AtomicFile::create(Special special) {
  const std::optional<FileStatus> old = os::status(name_);
  if (!old && (errno != ENOENT || name_.empty())) fail();
  if (old && old->type == FileType::special && special == Special::write_directly) {
    Descriptor device(::open(name_.c_str(), O_WRONLY | O_CLOEXEC));
    if (!device) fail();
    return device;
  }
  if (old) require_regular(old->type, "write to", name_);
  target_ = follow_links(fs::absolute(name_));

  const mode_t mode = old ? 0600 : 0666;
#ifdef O_TMPFILE
  // A file without a name leaves nothing behind if the process is killed. Naming it needs /proc.
  if (::access("/proc/self/fd", X_OK) == 0) {
    Descriptor nameless(::open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
    if (nameless) return nameless;
  }
#endif
  while (true) {
    temporary_ = temporary_path(target_.parent_path());
    Descriptor named = create_new(temporary_, mode);
    if (named) return named;
    if (errno != EEXIST) fail();
  }
}

void AtomicFile::write_at(std::uint64_t offset, std::string_view bytes) {
  if (::lseek(file_.get(), static_cast<off_t>(offset), SEEK_SET) < 0 || !write_all(file_.get(), bytes))
    fail();
}

void AtomicFile::commit() {
  if (target_.empty()) return;
  inherit_attributes();
  if (!put_on_disk(file_.get())) fail();
  give_temporary_name();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  // The rename is durable once the folder is synced. Not every file system can, and the file is in place.
  if (const Descriptor parent = open_to_read(target_.parent_path())) ::fsync(parent.get());
}

void AtomicFile::give_temporary_name() {
  const std::string self = "/proc/self/fd/" + std::to_string(file_.get());
  while (temporary_.empty()) {
    fs::path name = temporary_path(target_.parent_path());
    if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) {
      temporary_ = std::move(name);
    } else if (errno != EEXIST) {
      fail();
    }
  }
}

void AtomicFile::inherit_attributes() const {
  struct stat old = {};
  if (::stat(target_.c_str(), &old) != 0) return;
  // Only root may give a file away; others may still be able to keep its group.
  const bool same_owner = ::fchown(file_.get(), old.st_uid, old.st_gid) == 0;
  const bool same_group = same_owner || ::fchown(file_.get(), static_cast<uid_t>(-1), old.st_gid) == 0;
  copy_extended_attributes(target_, file_.get());
  const mode_t dropped = (same_owner ? 0 : S_ISUID) | (same_group ? 0 : S_ISGID);
  // A file system without permissions may refuse, which does no harm.
  ::fchmod(file_.get(), old.st_mode & 07777 & ~dropped);
}

}  // namespace sennit::detail::os

#endif
