// sennit replace: streams each input through the rules, to standard output, back into its file, or into a
// patch.
#include <algorithm>
#include <filesystem>
#include <set>

#include "frame/command.hpp"
#include "input/file_filter.hpp"
#include "input/walk.hpp"
#include "os/atomic_file.hpp"
#include "replace/pass.hpp"
#include "replace/patch.hpp"
#include "replace/rewrite.hpp"

namespace sennit::cli {
namespace {

/// In a submodule or a work tree, `.git` is a file.
bool belongs_to_version_control(std::string_view name) {
  constexpr std::string_view kNames[] = {".git",   ".hg", ".svn",   ".bzr", ".jj",
                                         ".pijul", ".sl", "_darcs", "CVS"};
  return std::ranges::count(kNames, name) != 0;
}

/// Standard output has failed, so no later input is worth reading.
struct OutputFailure : IoError {
  explicit OutputFailure(const IoError& error) : IoError(error) {}
};

template <class Write>
void write_to_standard_output(Write write) {
  try {
    write(standard_output());
    standard_output().flush();
  } catch (const IoError& error) {
    throw OutputFailure(error);
  }
}

enum class Origin { named, folder };

class Replace final : public Command {
  void declare(Arguments& arguments) override {
    arguments.usage(
        "[OPTIONS] (-f PAIRS | -f LIST (--with TEXT | --redact MASK)) [--in-place | --diff] [PATH...]");
    arguments.description(
        "PAIRS has a pattern and its replacement in each row, as TSV or CSV. All are replaced in one pass;\n"
        "the leftmost match wins, then the longest. With no PATH it reads standard input.");
    arguments.positional("PATH", paths_, "");
    declare_pattern_sources(arguments, options_.sources, "The pairs or, with --with, a list of patterns");
    arguments.option("--with", "TEXT", options_.replacement, "Replace every pattern with TEXT");
    arguments.option("--redact", "MASK", options_.mask,
                     "Put MASK for each stretch that matches cover, however they overlap");
    arguments.flag("--keep-case", options_.keeps_case,
                   "Write each replacement in lower, Title or UPPER case, as its match");
    arguments.flag("--in-place", in_place_, "Change the files, each atomically, and print nothing");
    arguments.flag("--diff", prints_patch_, "Change nothing, and print a patch for git apply");
    declare_matching(arguments, options_.matching);
    arguments.flag("--header", options_.has_header, "The first row of PAIRS names its columns");
    declare_list(arguments, options_.input.list);
    declare_files(arguments);
    arguments.example("sennit replace -rw -e old_name --with new_name --diff src", "Preview a renaming");
    arguments.example("sennit replace -w -f spellings.csv --in-place *.md", "Change whole words in files");
    arguments.example("sennit replace -i -f names.txt --redact '[name]' app.log", "Hide every name");
  }

  void declare_files(Arguments& arguments) {
    const auto follow_links = [this] { is_recursive_ = follows_links_ = true; };
    arguments.heading("Files");
    arguments.flag("-r,--recursive", is_recursive_,
                   "Change the files under folders, but not binary files or .git");
    arguments.flag("-R,--dereference-recursive", follow_links, "Likewise, following symbolic links");
    filter_.declare(arguments);
    arguments.flag("-a,--text", takes_binary_, "Change binary files and archives too");
    declare_input(arguments, options_.input);
  }

  int run() override {
    apply_raw(options_.input, options_.matching);
    if (in_place_ && prints_patch_) throw UsageError("--in-place and --diff exclude each other");
    const bool changes_files = in_place_ || prints_patch_;
    if (is_recursive_ && !changes_files) throw UsageError("-r needs --in-place or --diff");
    if (paths_.empty() && !is_recursive_) paths_.emplace_back("-");
    if (changes_files && std::ranges::count(paths_, "-") != 0)
      throw UsageError(std::string(in_place_ ? "--in-place" : "--diff") + " needs files to change");

    const Rules rules(options_);
    Progress progress("replacing");
    if (paths_.empty()) change_folder("", rules, progress);
    for (const std::string& path : paths_) {
      const bool enters = is_recursive_ && is_folder(path);
      if (path != "-" && !filter_.wants(path, enters)) continue;
      if (enters) {
        change_folder(path, rules, progress);
      } else {
        attempt([&] {
          changes_files ? change(path, Origin::named, rules, progress) : print(path, rules, progress);
        });
      }
    }
    if (passed_over_ > 0) {
      const std::string others = passed_over_ > 1 ? " and " + std::to_string(passed_over_ - 1) + " more" : "";
      warn("warning: binary files and archives are left as they are, unless -a is given: " +
           first_passed_over_ + others);
    }
    return code_;
  }

  /// An error about one file does not stop the others.
  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const OutputFailure&) {
      throw;
    } catch (const Error& error) {
      standard_output().flush();
      warn(error.what());
      code_ = kFailure;
    }
  }

  void print(const std::string& path, const Rules& rules, Progress& progress) const {
    Pass pass(path, options_.input, progress);
    require_not_standard_output(pass.input().status(), pass.input().name());
    ReplaceStream stream = rules.stream([&](const Match&, std::string_view replacement, std::string& output) {
      append_replacement(output, replacement, pass.line_end());
    });
    const auto write = [](const std::string& text) {
      write_to_standard_output([&](Output& output) { output << text; });
    };
    for (std::string_view chunk; !(chunk = pass.next()).empty();) write(stream.feed(chunk));
    write(stream.finish());
    if (pass.is_code_page() && rules.needs_utf8()) warn(code_page_hint(pass.input().name()));
  }

  void change_folder(const std::string& folder, const Rules& rules, Progress& progress) {
    const WalkOptions walking = {
        .follow_links = follows_links_,
        .wanted =
            [&](const std::string& name, bool is_folder) {
              return !belongs_to_version_control(name) && filter_.wants(name, is_folder);
            },
        .on_error = [&](const IoError& error) { attempt([&] { throw error; }); },
    };
    walk(folder, walking, [&](const std::string& path, const OpenFolder& /*folder*/) {
      attempt([&] { change(path, Origin::folder, rules, progress); });
      return true;
    });
  }

  /// The pairs and the patch may lie in the folder that is changed.
  bool belongs_to_this_run(const os::FileStatus& file) const {
    return standard_output().writes_to(file) ||
           std::ranges::any_of(options_.sources, [&](const PatternSource& source) {
             const auto list =
                 source.kind == PatternSource::Kind::list ? os::status(source.argument) : std::nullopt;
             return list && list->identity == file.identity;
           });
  }

  void change(const std::string& path, Origin origin, const Rules& rules, Progress& progress) {
    const std::optional<os::FileStatus> status = os::status(path);
    if (!status) throw os::system_error(path);
    if (status->type == os::FileType::folder)
      throw ArgumentError(path + ": not a regular file; add -r for a folder");
    if (status->type != os::FileType::regular) throw ArgumentError(path + ": not a regular file");
    if (origin == Origin::folder && belongs_to_this_run(*status)) return;

    InputOptions strict = options_.input;
    strict.strict = true;
    strict.packed = InputOptions::Packed::leave_to_caller;
    const Survey survey = survey_file(path, rules, strict, progress);
    const bool is_text =
        (!survey.is_binary && survey.packed_format == nullptr) || takes_binary_ || strict.raw;
    if (!is_text) return pass_over(path, origin, survey);
    if (!survey.has_match) {
      if (survey.is_code_page && rules.needs_utf8()) warn(code_page_hint(path));
      return;
    }
    std::error_code ignored;
    if (!changed_.insert(std::filesystem::canonical(path, ignored)).second && !ignored) return;

    if (prints_patch_) {
      if (!survey.format.compressions.empty())
        throw ArgumentError(path + ": it would change, but a patch cannot show that, as it is compressed");
      std::string after;
      rewrite_file(path, survey, rules, strict, progress, [&](std::string_view bytes) { after += bytes; });
      const std::string before = read_all(path, {.encoding = "", .raw = true});
      return write_to_standard_output([&](Output& output) { print_patch(output, path, before, after); });
    }
    os::AtomicFile file(path);
    Output output(file.descriptor(), path);
    rewrite_file(path, survey, rules, strict, progress, [&](std::string_view bytes) { output << bytes; });
    output.flush();
    file.commit();
  }

  /// A packed file may hold matches that cannot be seen.
  void pass_over(const std::string& path, Origin origin, const Survey& survey) {
    if (!survey.has_match && survey.packed_format == nullptr) return;
    if (origin == Origin::folder) {
      if (passed_over_++ == 0) first_passed_over_ = path;
      return;
    }
    const std::string_view kind =
        survey.packed_format == nullptr ? "a binary file" : survey.packed_format->name;
    const std::string message = path + ": not changed, as it is " + std::string(kind);
    if (survey.has_match) throw FormatError(message + "; -a changes it all the same, which may ruin it");
    warn(message);
  }

  RuleOptions options_;
  std::vector<std::string> paths_;
  FileFilter filter_;
  bool in_place_ = false;
  bool prints_patch_ = false;
  bool is_recursive_ = false;
  bool follows_links_ = false;
  bool takes_binary_ = false;

  int code_ = kSuccess;
  std::set<std::filesystem::path> changed_;  ///< A file named twice is changed once.
  std::string first_passed_over_;
  std::size_t passed_over_ = 0;
};

const Registration<Replace> registration("replace", "Replace many patterns in one pass");

}  // namespace
}  // namespace sennit::cli
