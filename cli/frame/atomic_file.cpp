#include "frame/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

namespace sennit::cli {
namespace {

std::string unused_name(const std::string& folder) {
  static std::atomic<unsigned> serial = 0;
  return folder + "/.sennit-" + std::to_string(::getpid()) + "-" + std::to_string(serial++) + ".tmp";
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
#endif
}

}  // namespace

AtomicFile::AtomicFile(std::string path)
    : name_(std::move(path)), file_(create()), output_(file_.get(), name_) {}

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

Descriptor AtomicFile::create() {
  struct stat status = {};
  const bool exists = ::stat(name_.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {
    Descriptor device(::open(name_.c_str(), O_WRONLY | O_CLOEXEC));
    if (!device) fail();
    return device;
  }
  std::error_code error;
  target_ = std::filesystem::weakly_canonical(std::filesystem::absolute(name_, error), error);
  if (error) throw IoError("cannot write to " + name_, error);

  const mode_t mode = exists ? 0600 : 0666;
#ifdef O_TMPFILE
  // A file without a name leaves nothing behind if the process is killed. Naming it needs /proc.
  if (::access("/proc/self/fd", X_OK) == 0) {
    Descriptor nameless(::open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
    if (nameless) return nameless;
  }
#endif
  while (true) {
    temporary_ = unused_name(folder());
    Descriptor named(::open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
    if (named) return named;
    if (errno != EEXIST) fail();
  }
}

void AtomicFile::commit() {
  output_.flush();
  if (target_.empty()) return;
  inherit_attributes();
  if (::fsync(file_.get()) != 0) fail();
  give_temporary_name();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  if (const Descriptor parent(::open(folder().c_str(), O_RDONLY | O_CLOEXEC)); parent) ::fsync(parent.get());
}

void AtomicFile::give_temporary_name() {
  const std::string self = "/proc/self/fd/" + std::to_string(file_.get());
  while (temporary_.empty()) {
    std::string name = unused_name(folder());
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
  if (::fchmod(file_.get(), old.st_mode & 07777 & ~dropped) != 0) fail();
}

std::string AtomicFile::folder() const {
  return std::filesystem::path(target_).parent_path();
}

void AtomicFile::fail() const {
  throw system_error("cannot write to " + name_);
}

}  // namespace sennit::cli
