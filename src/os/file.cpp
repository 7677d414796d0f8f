#include "os/file.hpp"

namespace sennit::detail::os {

void throw_io_error(std::string_view action, const std::filesystem::path& path, int code) {
  throw system_error("cannot " + std::string(action) + " " + path.string(), code);
}

void require_regular(FileType type, std::string_view action, const std::filesystem::path& path) {
  if (type == FileType::folder) throw_io_error(action, path, EISDIR);
  if (type != FileType::regular)
    throw_io_error(action, std::filesystem::path(path) += ", which is not a regular file", ENOTSUP);
}

}  // namespace sennit::detail::os
