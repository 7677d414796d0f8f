#include "os/mapped_file.hpp"

namespace sennit::detail::os {

void MappedFile::read_copy(const Descriptor& file, std::size_t size, const std::filesystem::path& path) {
  copy_ = PageArray<char>(size);
  while (bytes_.size() < size) {
    const auto count = read_some(file.get(), copy_.data() + bytes_.size(), size - bytes_.size());
    if (!count) throw_io_error("read", path);
    if (*count == 0) break;  // Cut meanwhile, which its reader will notice.
    bytes_ = {copy_.data(), bytes_.size() + *count};
  }
}

}  // namespace sennit::detail::os
