// A whole file as read-only memory. Pages are read when they are first touched.
#pragma once

#include <filesystem>
#include <string_view>

#include "os/file.hpp"
#include "os/pages.hpp"

namespace sennit::detail::os {

struct WatchedMapping;

/// The mapping survives the file's removal or replacement by rename, but not a change in place. A copy does.
class MappedFile {
 public:
  /// Throws IoError, also for anything but a regular file.
  MappedFile(const std::filesystem::path& path, bool copy);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  /// Starts on a cache line.
  std::string_view bytes() const { return bytes_; }

 private:
  void read_copy(const Descriptor& file, std::size_t size, const std::filesystem::path& path);

  std::string_view bytes_;
  PageArray<char> copy_;
#ifdef _WIN32
  Descriptor file_;  ///< While it is open, nobody can write to the file, and its deletion waits.
#else
  WatchedMapping* watched_ = nullptr;
#endif
};

/// Hints that all of `range` is about to be read: one call maps its pages in place of many faults.
void will_read(std::string_view range) noexcept;

/// Hints that `range` is probed here and there, so that a fault on a cold page reads no others.
void will_probe(std::string_view range) noexcept;

}  // namespace sennit::detail::os
