#ifndef _WIN32

#include "os/mapped_file.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

#include "os/file.hpp"
#include "os/mapping_watch.hpp"

namespace sennit::detail::os {
namespace {

void advise(std::string_view range, int advice) {
  static const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(range.data()) % page;
  if (!range.empty()) madvise(const_cast<char*>(range.data()) - lead, lead + range.size(), advice);
}

}  // namespace

MappedFile::MappedFile(const std::filesystem::path& path, bool copy) {
  // Opening a pipe would wait for a writer.
  if (const auto named = os::status(path)) require_regular(named->type, "open", path);
  const Descriptor file = open_to_read(path);
  const std::optional<FileStatus> opened = file ? status(file.get()) : std::nullopt;
  if (!opened) throw_io_error("open", path);
  const std::size_t size = opened->size;
  if (size == 0) return;
  if (copy) {
    read_copy(file, size, path);
    return;
  }
  const void* mapping = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
  if (mapping == MAP_FAILED) throw_io_error("map", path);
  bytes_ = {static_cast<const char*>(mapping), size};
  watched_ = start_watching(path, *opened, bytes_);
}

MappedFile::~MappedFile() {
  stop_watching(watched_);
  if (copy_.empty() && !bytes_.empty()) munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

void will_read(std::string_view range) noexcept {
#if defined(MADV_POPULATE_READ)
  advise(range, MADV_POPULATE_READ);
#else
  advise(range, MADV_WILLNEED);
#endif
}

void will_probe(std::string_view range) noexcept {
  advise(range, MADV_RANDOM);
}

}  // namespace sennit::detail::os

#endif
