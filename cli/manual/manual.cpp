#include "manual/manual.hpp"

#include <algorithm>

namespace sennit::cli {

Declared::Declared(const CommandEntry& command_entry) : entry(command_entry), command(entry.make()) {
  command->declare(arguments);
}

std::string Declared::first_word() const {
  return split(entry.name, ' ').front();
}

std::string Declared::second_word() const {
  const std::vector<std::string> words = split(entry.name, ' ');
  return words.size() > 1 ? words[1] : "";
}

std::vector<const Argument*> Declared::options() const {
  std::vector<const Argument*> shown;
  for (const Argument& argument : arguments.all()) {
    if (argument.kind != Argument::Kind::positional && !argument.help.empty()) shown.push_back(&argument);
  }
  return shown;
}

std::string generate(std::string_view kind) {
  constexpr std::string (*kWriters[])(Declarations) = {man_page, bash_completion, zsh_completion,
                                                       fish_completion};
  const auto write = kWriters[parse_choice(kind, {"man", "bash", "zsh", "fish"})];
  std::vector<CommandEntry> entries = registered_commands();
  std::ranges::sort(entries, {}, &CommandEntry::name);
  std::vector<Declared> commands;
  commands.reserve(entries.size());
  for (const CommandEntry& entry : entries) commands.emplace_back(entry);
  return write(commands);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    if (!part.empty()) parts.emplace_back(part);
  }
  return parts;
}

std::string escaped(std::string_view text, std::string_view special, std::string_view escape) {
  std::string result;
  for (const char letter : text) {
    if (special.find(letter) != std::string_view::npos) result += escape;
    result += letter;
  }
  return result;
}

}  // namespace sennit::cli
