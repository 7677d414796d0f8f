// --include, --exclude and --exclude-dir, by grep's rules.
#pragma once

#include <string>
#include <vector>

namespace sennit::cli {

class FileFilter {
 public:
  void include(std::string glob) { file_rules_.push_back({std::move(glob), true}); }
  void exclude(std::string glob) { file_rules_.push_back({std::move(glob), false}); }
  void exclude_folder(std::string glob);

  /// The last glob that matches `path`, or a part of it that follows a slash, decides. If none does,
  /// it is wanted unless the first rule is an --include.
  bool wants(const std::string& path, bool is_folder) const;

 private:
  struct Rule {
    std::string glob;
    bool includes;
  };

  std::vector<Rule> file_rules_;
  std::vector<Rule> folder_rules_;
};

}  // namespace sennit::cli
