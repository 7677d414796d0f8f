#include "find/options.hpp"

#include "input/lines.hpp"

namespace sennit::cli {
namespace {

using Report = FindOptions::Report;
using Binary = FindOptions::Binary;
using Folders = FindOptions::Folders;

/// The action of a flag that sets `variable`.
template <class Variable, class Value>
std::function<void()> set(Variable& variable, Value value) {
  return [&variable, value] { variable = value; };
}

}  // namespace

void FindFlags::declare(Arguments& arguments) {
  arguments.usage("[OPTIONS] (PATTERN | -e PATTERN... | -f LIST | --matcher FILE) [PATH...]");
  arguments.description(
      "Takes the flags of grep -F. With no PATH it reads standard input, or with -r this folder.\n"
      "The exit code is 0 if a line was selected, 1 if none was, and 2 after an error.");
  arguments.positional("PATH", options_.paths, "");
  declare_patterns(arguments);
  declare_output(arguments);
  declare_context(arguments);
  declare_files(arguments);
  arguments.example("sennit find -f hashes.txt access.log.gz", "Lines that hold any pattern of a list");
  arguments.example("sennit find -rniw --include '*.md' straße docs", "A word in any case, in a folder");
  arguments.example("sennit find -xvf old.txt new.txt", "Lines of new.txt that old.txt lacks");
  arguments.example("sennit find -k 1 -iw necessary essay.txt", "A word, even with one typo");
  arguments.example("sennit find --tally -f names.txt book.txt", "How often each pattern occurs");
}

void FindFlags::declare_patterns(Arguments& arguments) {
  MatcherOptions& matching = options_.matching;
  arguments.heading("Patterns");
  declare_pattern_sources(arguments, options_.sources);
  arguments.option("--matcher", "FILE", options_.matcher_path, "Use the patterns that sennit compile saved");
  arguments.flag("-F,--fixed-strings", [] {}, "Patterns are plain strings (they always are)");
  const auto refuse = [] { throw UsageError("patterns are plain strings, not regular expressions"); };
  for (const char* names : {"-E,--extended-regexp", "-G,--basic-regexp", "-P,--perl-regexp"}) {
    arguments.flag(names, refuse, "");
  }
  declare_matching(arguments, matching);
  arguments.flag("-y", matching.ignore_case, "");
  arguments.flag("--no-ignore-case", set(matching.ignore_case, false), "");
  arguments.flag("-x,--line-regexp", options_.whole_lines, "Match whole lines only");
  arguments.flag("-v,--invert-match", options_.invert, "Select the lines that do not match");
  arguments.option("-k,--max-errors", "N", options_.max_errors,
                   "Allow N characters to be inserted, deleted or substituted");
  arguments.flag("--substitutions-only", options_.substitutions_only, "With -k, allow no other errors");
  arguments.flag("--wildcard", options_.wildcard, "In patterns, ? is any character and * is any run of them");
  declare_engine(arguments, matching, Algorithms::all);
}

void FindFlags::declare_output(Arguments& arguments) {
  const auto set_max_count = [&](const std::string& text) {
    const bool is_negative = text.starts_with('-') && parse_count(text.substr(1)) > 0;
    options_.max_count = is_negative ? FindOptions::kNoLimit : parse_count(text);
  };
  arguments.heading("Output");
  arguments.flag("-o,--only-matching", options_.only_matching, "Print each match on a line of its own");
  arguments.flag("-c,--count", count_, "Print the number of selected lines");
  arguments.flag("-l,--files-with-matches", set(file_list_, Report::matching_files),
                 "Print the names of files with a selected line");
  arguments.flag("-L,--files-without-match", set(file_list_, Report::other_files),
                 "Print the names of the others");
  arguments.flag("--tally", tally_, "Print each pattern's number of matches, a tab, and the pattern");
  arguments.flag("--unmatched", unmatched_, "Print the patterns that occur nowhere");
  arguments.flag("-q,--quiet", quiet_, "Print nothing, and stop at the first selected line");
  arguments.flag("--silent", quiet_, "");
  arguments.option("-m,--max-count", "N", set_max_count, "Leave each file after N selected lines");
  arguments.flag("-n,--line-number", options_.line_numbers, "Print line numbers");
  arguments.flag("-b,--byte-offset", options_.byte_offsets, "Print byte offsets");
  arguments.flag("-H,--with-filename", set(options_.file_names, true), "Print file names");
  arguments.flag("-h,--no-filename", set(options_.file_names, false), "Print no file names");
  arguments.option("--label", "NAME", options_.label, "The name to print for standard input");
  arguments.flag("-Z,--null", options_.null_after_name, "End file names with NUL");
  arguments.flag("--json", options_.json, "Print JSON Lines");
  declare_color(arguments, color_);
  arguments.flag("--line-buffered", options_.line_buffered, "");
  arguments.flag("-s,--no-messages", options_.no_messages,
                 "Print no warnings, and nothing about unreadable files");
}

void FindFlags::declare_context(Arguments& arguments) {
  const auto set_context = [&](const std::string& text) {
    context_ = parse_count(text);
    context_digits_.clear();
  };
  arguments.heading("Context");
  arguments.option("-A,--after-context", "N", after_, "Print N lines after each selected line");
  arguments.option("-B,--before-context", "N", before_, "Print N lines before it");
  arguments.option("-C,--context", "N", set_context, "Both; -N is the same");
  for (char digit = '0'; digit <= '9'; ++digit) {
    arguments.flag(
        std::string{'-', digit}, [&, digit] { context_ = parse_count(context_digits_ += digit); }, "");
  }
  arguments.option("--group-separator", "TEXT", separator_, "Print TEXT between groups, in place of --");
  arguments.flag("--no-group-separator", set(separator_, std::nullopt), "Print nothing between groups");
}

void FindFlags::declare_files(Arguments& arguments) {
  FileFilter& filter = options_.filter;
  const auto follow_links = [&] {
    options_.folders = Folders::enter;
    options_.follow_links = true;
  };
  const auto set_folders = [&](const std::string& text) {
    options_.folders = static_cast<Folders>(parse_choice(text, {"read", "skip", "recurse"}));
  };
  const auto set_binary = [&](const std::string& text) {
    options_.binary = static_cast<Binary>(parse_choice(text, {"binary", "text", "without-match"}));
  };
  const auto exclude_from = [&](const std::string& path) {
    const List globs(path, {});
    for (const std::string_view glob : globs.items()) filter.exclude(std::string(glob));
  };
  arguments.heading("Files");
  arguments.flag("-r,--recursive", set(options_.folders, Folders::enter), "Search the files under folders");
  arguments.flag("-R,--dereference-recursive", follow_links, "Likewise, following symbolic links");
  arguments.option("-d,--directories", "ACTION", set_folders, "");
  arguments.option(
      "--include", "GLOB", [&](const std::string& glob) { filter.include(glob); },
      "Search only files whose name matches");
  arguments.option(
      "--exclude", "GLOB", [&](const std::string& glob) { filter.exclude(glob); },
      "Skip files whose name matches");
  arguments.option("--exclude-from", "FILE", exclude_from, "Skip files that match a glob in FILE");
  arguments.option(
      "--exclude-dir", "GLOB", [&](const std::string& glob) { filter.exclude_folder(glob); },
      "Skip folders whose name matches");
  arguments.flag("-a,--text", set(options_.binary, Binary::text), "Treat binary files as text");
  arguments.flag("-I", set(options_.binary, Binary::skip), "Skip binary files");
  arguments.option("--binary-files", "TYPE", set_binary, "");
  arguments.flag("-U,--binary", [] {}, "");
  arguments.flag("-z,--null-data", set(options_.terminator, '\0'), "Lines end with NUL");
  declare_input(arguments, options_.input);
  arguments.option("-j,--threads", "N", options_.threads,
                   "Use N threads (default: one for each core, up to 12)");
}

FindOptions FindFlags::settle() {
  settle_patterns();
  settle_report();
  options_.before = before_.value_or(context_.value_or(0));
  options_.after = after_.value_or(context_.value_or(0));
  if ((before_ || after_ || context_) && !options_.json) options_.group_separator = separator_;
  options_.color = !options_.json && use_color(color_);
  options_.input.has_nuls = options_.terminator == '\0';
  // Neither output can spill raw bytes onto a terminal.
  const bool is_safe = options_.json || options_.counts_patterns();
  if (options_.input.has_nuls || (is_safe && options_.binary == Binary::summarize))
    options_.binary = Binary::text;
  return std::move(options_);
}

void FindFlags::settle_patterns() {
  apply_raw(options_.input, options_.matching);
  if (options_.substitutions_only && !options_.max_errors) throw UsageError("--substitutions-only needs -k");
  if (options_.wildcard && options_.max_errors) throw UsageError("-k and --wildcard exclude each other");
  if ((options_.wildcard || options_.max_errors > 0U) &&
      options_.matching.algorithm != Algorithm::automatic) {
    throw UsageError("--algorithm names an exact search, so it cannot be combined with -k or --wildcard");
  }
  if (options_.matcher_path && !options_.sources.empty()) {
    throw UsageError("--matcher cannot be combined with -e or -f");
  }
  if (!options_.matcher_path && options_.sources.empty()) {
    if (options_.paths.empty()) throw UsageError("no pattern given");
    options_.sources.push_back({PatternSource::Kind::text, options_.paths.front()});
    options_.paths.erase(options_.paths.begin());
  }
}

void FindFlags::settle_report() {
  if (!tally_ && !unmatched_) {
    options_.report = quiet_ ? Report::nothing : file_list_.value_or(count_ ? Report::count : Report::lines);
    return;
  }
  if (tally_ && unmatched_) throw UsageError("--tally and --unmatched exclude each other");
  if (quiet_ || count_ || file_list_ || options_.invert || options_.max_count != FindOptions::kNoLimit) {
    throw UsageError(std::string(tally_ ? "--tally" : "--unmatched") +
                     " reports on patterns, so it cannot be combined with -v, -c, -l, -L, -m or -q");
  }
  options_.report = tally_ ? Report::tally : Report::unmatched;
  // A pattern that occurs only inside a longer one does occur.
  if (unmatched_) options_.matching.kind = MatchKind::overlapping;
}

}  // namespace sennit::cli
