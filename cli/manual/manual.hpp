// The man page and the shell completions, written from what the subcommands declare.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frame/command.hpp"

namespace sennit::cli {

struct Declared {
  explicit Declared(const CommandEntry& command_entry);

  /// "index" and "build" for "index build"; "find" and nothing for "find".
  std::string first_word() const;
  std::string second_word() const;
  /// The options that --help shows.
  std::vector<const Argument*> options() const;

  CommandEntry entry;
  std::unique_ptr<Command> command;  ///< Owns the arguments' targets.
  Arguments arguments;
};

using Declarations = std::span<const Declared>;

std::string man_page(Declarations commands);
std::string bash_completion(Declarations commands);
std::string zsh_completion(Declarations commands);
std::string fish_completion(Declarations commands);

/// `kind` is man, bash, zsh or fish; otherwise throws UsageError.
std::string generate(std::string_view kind);

/// The parts of `text` between separators, without the empty ones.
std::vector<std::string> split(std::string_view text, char separator);
/// `text` with `escape` for each of the `special` characters, which stays after it.
std::string escaped(std::string_view text, std::string_view special, std::string_view escape = "\\");

}  // namespace sennit::cli
