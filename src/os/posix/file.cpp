#ifndef _WIN32

#include "os/file.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <memory>

namespace sennit::detail::os {
namespace {

constexpr std::size_t kMostAtOnce = std::size_t{1} << 30;  // macOS refuses 2 GiB and more.

FileType type_of(mode_t mode) {
  if (S_ISREG(mode)) return FileType::regular;
  if (S_ISDIR(mode)) return FileType::folder;
  return S_ISLNK(mode) ? FileType::link : mode == 0 ? FileType::unknown : FileType::special;
}

FileStatus status_of(const struct stat& facts) {
#ifdef __APPLE__
  const timespec modified = facts.st_mtimespec;
#else
  const timespec modified = facts.st_mtim;
#endif
  return {type_of(facts.st_mode),
          static_cast<std::uint64_t>(facts.st_size),
          {facts.st_dev, facts.st_ino},
          {modified.tv_sec, modified.tv_nsec}};
}

bool await(int descriptor, short event, int milliseconds) {
#ifdef __APPLE__
  if (descriptor < FD_SETSIZE) {  // Its poll does not take devices, such as a terminal.
    fd_set one = {};
    FD_SET(descriptor, &one);
    timeval limit = {milliseconds / 1000, milliseconds % 1000 * 1000};
    return ::select(descriptor + 1, event == POLLIN ? &one : nullptr, event == POLLOUT ? &one : nullptr,
                    nullptr, milliseconds < 0 ? nullptr : &limit) > 0;
  }
#endif
  pollfd waiting = {descriptor, event, 0};
  return ::poll(&waiting, 1, milliseconds) > 0;
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

std::optional<FileStatus> status(const std::string& path, bool follow_link) {
  struct stat facts = {};
  if ((follow_link ? ::stat : ::lstat)(path.c_str(), &facts) != 0) return {};
  return status_of(facts);
}

std::optional<FileStatus> status(int descriptor) {
  struct stat facts = {};
  if (::fstat(descriptor, &facts) != 0) return {};
  return status_of(facts);
}

Descriptor open_to_read(const std::string& path) {
  return Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
}

Descriptor open_to_read(const Descriptor& folder, const char* name) {
  return Descriptor(::openat(folder.get(), name, O_RDONLY | O_CLOEXEC | O_NOCTTY));
}

Descriptor create_new(const std::string& path, unsigned permissions) {
  return Descriptor(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions));
}

std::optional<std::size_t> read_some(int descriptor, char* to, std::size_t capacity) {
  while (true) {
    if (const ssize_t count = ::read(descriptor, to, std::min(capacity, kMostAtOnce)); count >= 0)
      return count;
    if (errno != EAGAIN && errno != EINTR) return {};
    await(descriptor, POLLIN, -1);
  }
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), std::min(bytes.size(), kMostAtOnce));
    if (written < 0 && errno != EAGAIN && errno != EINTR) return false;
    written < 0 ? static_cast<void>(await(descriptor, POLLOUT, -1)) : bytes.remove_prefix(written);
  }
  return true;
}

bool has_input(int descriptor) {
  return await(descriptor, POLLIN, 0);
}

void seek_back(int descriptor, std::uint64_t bytes) {
  ::lseek(descriptor, -static_cast<off_t>(bytes), SEEK_CUR);
}

bool is_terminal(int descriptor) {
  return ::isatty(descriptor) != 0;
}

std::optional<std::vector<FolderEntry>> read_folder(const std::string& path) {
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(path.c_str()), ::closedir);
  if (!stream) return {};
  for (std::vector<FolderEntry> entries;;) {
    errno = 0;
    const dirent* entry = ::readdir(stream.get());
    if (entry == nullptr) return errno == 0 ? std::optional(std::move(entries)) : std::nullopt;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") entries.push_back({std::string(name), type_of(DTTOIF(entry->d_type))});
  }
}

bool matches_glob(const char* glob, const char* name) {
  return ::fnmatch(glob, name, 0) == 0;
}

FolderLock::FolderLock(const std::filesystem::path& folder) : folder_(open_to_read(folder)) {
  if (!folder_) throw_io_error("open", folder);
  // Some network file systems cannot lock a folder; only a lock that is held is a reason to stop.
  if (::flock(folder_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw_io_error("write", folder.string() + ", which another writer is changing", EBUSY);
}

FolderLock::~FolderLock() {
  ::flock(folder_.get(), LOCK_UN);  // Closing would not do, if a forked child shares the descriptor.
}

void FolderLock::sync() const {
  ::fsync(folder_.get());
}

}  // namespace sennit::detail::os

#endif
