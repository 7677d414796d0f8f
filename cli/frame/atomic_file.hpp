// A file that appears whole or not at all: it is written aside, synced, and renamed into place.
#pragma once

#include <optional>
#include <string>

#include "frame/descriptor.hpp"
#include "frame/output.hpp"

namespace sennit::cli {

/// A file that is replaced keeps its permissions and, where the system allows, its owner and extended
/// attributes. A symbolic link is followed. A device or a pipe is written directly. Throws IoError.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Without commit(), leaves things as they were.
  ~AtomicFile();

  Output& output() { return output_; }
  void commit();

 private:
  Descriptor create();
  void give_temporary_name();
  void inherit_attributes() const;
  std::string folder() const;
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;     ///< Empty when writing directly.
  std::string temporary_;  ///< Empty while the new file has no name.
  Descriptor file_;
  Output output_;
};

}  // namespace sennit::cli
