#include "input/walk.hpp"

#include <dirent.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "frame/output.hpp"

namespace sennit::cli {
namespace {

struct Entry {
  std::string name;
  unsigned char type;
};

class Walk {
 public:
  Walk(const WalkOptions& options, const std::function<bool(const std::string&)>& visit)
      : options_(options), visit_(visit) {}

  bool enter(const std::string& folder) {
    const std::string opened = folder.empty() ? "." : folder;
    struct stat status = {};
    std::vector<Entry> entries;
    if (::stat(opened.c_str(), &status) != 0 || !read_entries(opened, entries)) return report(opened);
    const std::pair identity(status.st_dev, status.st_ino);
    if (std::ranges::count(ancestors_, identity) != 0) {
      warn(folder + ": warning: recursive directory loop");
      return true;
    }

    ancestors_.push_back(identity);
    const std::string prefix = folder.empty() ? "" : folder.substr(0, folder.find_last_not_of('/') + 1) + "/";
    const bool go_on = std::ranges::all_of(entries, [&](const Entry& entry) { return take(prefix, entry); });
    ancestors_.pop_back();
    return go_on;
  }

 private:
  static bool read_entries(const std::string& folder, std::vector<Entry>& entries) {
    const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(folder.c_str()), ::closedir);
    if (!stream) return false;
    while (true) {
      errno = 0;
      const dirent* entry = ::readdir(stream.get());
      if (entry == nullptr) break;
      const std::string_view name = entry->d_name;
      if (name != "." && name != "..") entries.push_back({std::string(name), entry->d_type});
    }
    std::ranges::sort(entries, {}, &Entry::name);
    return errno == 0;
  }

  bool take(const std::string& prefix, const Entry& entry) {
    // A file named "-" is not standard input.
    const std::string path = (prefix.empty() && entry.name == "-" ? "./" : prefix) + entry.name;
    unsigned char type = entry.type;
    if (type == DT_UNKNOWN || (type == DT_LNK && options_.follow_links)) {
      struct stat status = {};
      if ((options_.follow_links ? ::stat : ::lstat)(path.c_str(), &status) != 0) return report(path);
      type = IFTODT(status.st_mode);
    }
    if (type != DT_DIR && type != DT_REG) return true;
    if (options_.wanted && !options_.wanted(entry.name, type == DT_DIR)) return true;
    return type == DT_DIR ? enter(path) : visit_(path);
  }

  bool report(const std::string& path) const {
    if (!options_.on_error) throw system_error(path);
    options_.on_error(system_error(path));
    return true;
  }

  const WalkOptions& options_;
  const std::function<bool(const std::string&)>& visit_;
  std::vector<std::pair<dev_t, ino_t>> ancestors_;
};

}  // namespace

bool is_folder(const std::string& path) {
  struct stat status = {};
  return path != "-" && ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

bool walk(const std::string& path, const WalkOptions& options,
          const std::function<bool(const std::string&)>& visit) {
  return path.empty() || is_folder(path) ? Walk(options, visit).enter(path) : visit(path);
}

std::vector<std::string> list_files(std::span<const std::string> paths, const WalkOptions& options) {
  if (paths.empty()) return {"-"};
  std::vector<std::string> files;
  const auto keep = [&](const std::string& file) {
    files.push_back(file);
    return true;
  };
  // An empty operand, as from an unset shell variable, names no file; it is not the current folder.
  for (const std::string& path : paths) path.empty() ? keep(path) : walk(path, options, keep);
  return files;
}

}  // namespace sennit::cli
