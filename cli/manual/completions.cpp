// Completions for bash, zsh and fish: the subcommands, their options, and the options' values.
#include <algorithm>
#include <map>

#include "manual/manual.hpp"

namespace sennit::cli {
namespace {

using Kind = Argument::Kind;

struct Word {
  std::string name;
  std::string summary;
};

/// The words that may follow "sennit" (under the empty name), and those that may follow each group's name.
std::map<std::string, std::vector<Word>> menus(Declarations commands) {
  std::map<std::string, std::vector<Word>> result;
  for (const Declared& command : commands) {
    const std::string first = command.first_word();
    const std::string second = command.second_word();
    std::vector<Word>& top = result[""];
    if (!second.empty()) result[first].push_back({second, std::string(command.entry.summary)});
    if (top.empty() || top.back().name != first) {
      top.push_back({first, second.empty() ? std::string(command.entry.summary) : second});
    } else {
      top.back().summary += ", " + second;
    }
  }
  return result;
}

bool takes_path(const Argument& option) {
  constexpr std::string_view kNames[] = {"FILE", "PATH", "LIST", "INDEX", "DICT", "FOLDER"};
  return std::ranges::count(kNames, option.value_name) != 0;
}

std::string shell_quoted(std::string_view text) {
  std::string result = "'";
  for (const char letter : text) result += letter == '\'' ? "'\\''" : std::string(1, letter);
  return result + "'";
}

constexpr std::string_view kBashOpening = R"(# bash completion for sennit
_sennit() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words=
  # bash parts --name=value into three words.
  if [[ $word == = ]]; then
    word= previous+==
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD-2]}=
  fi
  case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
)";

constexpr std::string_view kBashClosing = R"(  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _sennit sennit
)";

std::string bash_case(const Declared& command) {
  std::string values;
  std::string names = "--help";
  for (const Argument* option : command.options()) {
    std::string forms;
    for (const std::string& name : split(option->names, ',')) {
      names += " " + name;
      forms += "|" + name + "=" + (option->kind == Kind::option ? "|" + name : "");
    }
    if (!option->suggestions.empty()) {
      values += "        " + forms.substr(1) + ") words=" + shell_quoted(option->suggestions) + " ;;\n";
    }
  }
  return "    '" + std::string(command.entry.name) + " '*)\n      case $previous in\n" + values +
         "        *) [[ $word == -* ]] && words=" + shell_quoted(names) + " ;;\n      esac ;;\n";
}

std::string zsh_specs(const Argument& option) {
  std::string value;
  if (option.kind != Kind::flag) {
    const std::string action = takes_path(option) ? "_files" : " ";
    value = (option.kind == Kind::optional_value ? "::" : ":") + escaped(option.value_name, ":") + ":" +
            (option.suggestions.empty() ? action : "(" + option.suggestions + ")");
  }
  std::string text;
  for (const std::string& name : split(option.names, ',')) {
    std::string spec = "*" + name;
    if (option.kind == Kind::option) spec += name.starts_with("--") ? "=" : "+";
    if (option.kind == Kind::optional_value) spec += "=-";
    spec.append("[").append(escaped(option.help, "\\[]:")).append("]").append(value);
    text += "        " + shell_quoted(spec) + " \\\n";
  }
  return text;
}

std::string fish_quoted(std::string_view text) {
  return std::string("'").append(escaped(text, "\\'")) + "'";
}

constexpr std::string_view kFishOpening = R"(# fish completion for sennit
function __sennit_after
    set -l words (commandline -opc) ''
    string match -q -- $argv[1] "$words[2..-1]"
end
)";

std::string fish_option(const Argument& option) {
  std::string text;
  for (const std::string& name : split(option.names, ',')) {
    text += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
  }
  if (option.kind == Kind::option) text += takes_path(option) ? " -r" : " -x";
  if (!option.suggestions.empty()) text += " -f -a " + fish_quoted(option.suggestions);
  return text + " -d " + fish_quoted(option.help);
}

}  // namespace

std::string bash_completion(Declarations commands) {
  std::string text(kBashOpening);
  for (const Declared& command : commands) text += bash_case(command);
  for (const auto& [group, words] : menus(commands)) {
    text += "    '" + group + " ') words='--help";
    for (const Word& word : words) text += " " + word.name;
    text += "' ;;\n";
  }
  return text.append(kBashClosing);
}

std::string zsh_completion(Declarations commands) {
  std::string text = "#compdef sennit\n_sennit() {\n  local -a menu\n  case \"${words[2,CURRENT-1]} \" in\n";
  for (const Declared& command : commands) {
    const std::string depth = command.second_word().empty() ? "1" : "2";
    text.append("    '").append(command.entry.name).append(" '*)\n      shift ").append(depth);
    text += " words\n      (( CURRENT -= " + depth + " ))\n      _arguments -s -S \\\n";
    for (const Argument* option : command.options()) text += zsh_specs(*option);
    text += "        '--help[Show the options and examples]' '*:path:_files'\n      return ;;\n";
  }
  for (const auto& [group, words] : menus(commands)) {
    text += "    '" + group + " ') menu=(\n";
    for (const Word& word : words) text += "      " + shell_quoted(word.name + ":" + word.summary) + "\n";
    text += "    ) ;;\n";
  }
  return text + "  esac\n  _describe command menu\n}\n" +
         "if [[ $funcstack[1] == _sennit ]]; then _sennit \"$@\"; else compdef _sennit sennit; fi\n";
}

std::string fish_completion(Declarations commands) {
  const auto after = [](const std::string& words) {
    return "complete -c sennit -n \"__sennit_after '" + words + "'\"";
  };
  std::string text(kFishOpening);
  for (const auto& [group, words] : menus(commands)) {
    const std::string opening = after(group.empty() ? "" : group + " ");
    for (const Word& word : words)
      text += opening + " -f -a " + word.name + " -d " + fish_quoted(word.summary) + "\n";
  }
  for (const Declared& command : commands) {
    const std::string opening = after(std::string(command.entry.name) + " *");
    for (const Argument* option : command.options()) text += opening + fish_option(*option) + "\n";
  }
  return text + "complete -c sennit -l help -d 'Show the options and examples'\n";
}

}  // namespace sennit::cli
