// The one file that includes CLI11. It sorts the words into options and operands; the values are
// then handed to their targets in command-line order, as getopt would.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <map>

#include "frame/arguments.hpp"

namespace sennit::cli {
namespace {

// CLI11 reads meaning into some values: "[a,b]" is a list, "%%" a separator, "" no value. A NUL,
// which no word of a command line can hold, is added to hide them and taken out afterwards.
constexpr char kShield = '\0';

std::string shielded(std::string_view word) {
  if (!word.starts_with('-')) return kShield + std::string(word);
  std::string text(word);
  const std::size_t equals = text.find('=');
  if (text.starts_with("--") && equals != std::string::npos) text.insert(equals + 1, 1, kShield);
  return text;
}

std::string unshielded(std::string text) {
  std::erase(text, kShield);
  return text;
}

/// CLI11 compares each new option with all the others, which for find would take longer than searching
/// ten megabytes. So it is told only of those that one of the words might name.
bool may_be_named(const Argument& argument, std::span<const std::string_view> words) {
  if (argument.kind == Argument::Kind::positional || argument.is_required) return true;
  for (std::string_view names = argument.names; !names.empty();) {
    const std::string_view name = names.substr(0, names.find(','));
    names.remove_prefix(std::min(names.size(), name.size() + 1));
    for (const std::string_view word : words) {
      if (name.size() == 2 ? word.find(name[1]) != std::string_view::npos : word.starts_with(name))
        return true;
    }
  }
  return false;
}

CLI::Option* add_to(CLI::App& app, const Argument& argument) {
  if (argument.kind == Argument::Kind::flag || argument.kind == Argument::Kind::optional_value) {
    return app.add_flag(argument.names)->take_all();
  }
  if (argument.kind == Argument::Kind::option) return app.add_option(argument.names)->take_all();
  std::string name = argument.names;
  std::ranges::replace_if(name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  CLI::Option* option = app.add_option(name);
  return argument.target.takes_many ? option->expected(1, -1)->allow_extra_args() : option;
}

}  // namespace

bool Arguments::parse(std::span<const std::string_view> words) const {
  struct Slot {
    const Argument* argument;
    std::size_t values_taken = 0;
  };
  CLI::App app;
  app.set_help_flag();
  std::vector<std::string_view> dashed;
  std::ranges::copy_if(words, std::back_inserter(dashed),
                       [](std::string_view word) { return word.starts_with('-'); });
  std::map<const CLI::Option*, Slot> slots;
  for (const Argument& argument : arguments_) {
    if (may_be_named(argument, dashed))
      slots[add_to(app, argument)->required(argument.is_required)] = {&argument};
  }
  app.set_help_flag(app.get_option_no_throw("-h") ? "--help" : "-h,--help");

  std::vector<std::string> reversed(words.size());
  std::ranges::transform(words, reversed.rbegin(), shielded);
  try {
    app.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    return false;
  } catch (const CLI::ExtrasError&) {
    const std::vector<std::string> extras = app.remaining();
    const auto extra = std::ranges::find_if(extras, [](const std::string& word) { return word != "--"; });
    const std::string word = extra == extras.end() ? "--" : unshielded(*extra);
    throw UsageError((word.starts_with('-') ? "unknown option '" : "unexpected argument '") + word + "'");
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string message = error.what();
    throw UsageError(message.substr(0, message.find(':')) + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }

  for (const CLI::Option* option : app.parse_order()) {
    auto& [argument, values_taken] = slots.at(option);
    const std::string& value = option->results().at(values_taken++);
    const bool is_bare = option->get_expected_min() == 0 && !value.starts_with(kShield);
    try {
      argument->target.take(is_bare ? "" : unshielded(value));
    } catch (const UsageError& error) {
      throw UsageError(option->get_name() + ": " + error.what());
    }
  }
  return true;
}

}  // namespace sennit::cli
