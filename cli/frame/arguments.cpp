#include "frame/arguments.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace sennit::cli {
namespace {

[[noreturn]] void refuse(std::string_view text, std::string_view wanted) {
  throw UsageError("'" + std::string(text) + "' is not " + std::string(wanted));
}

std::string help_row(const Argument& argument) {
  constexpr std::size_t kHelpColumn = 32;
  constexpr std::size_t kWidth = 100;
  std::string rows;
  std::string row = (argument.names.starts_with("--") ? "      " : "  ") + argument.synopsis();
  const auto end_row = [&] {
    rows += row + "\n";
    row.clear();
  };
  if (row.size() + 2 > kHelpColumn) end_row();
  for (std::string_view rest = argument.help; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
    if (row.size() + 1 + word.size() > kWidth) end_row();
    row.resize(std::max(row.size() + 1, kHelpColumn), ' ');
    row += word;
  }
  end_row();
  return rows;
}

}  // namespace

std::size_t parse_count(std::string_view text) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::result_out_of_range) refuse(text, "a number that fits in 64 bits");
  if (error != std::errc() || end != text.data() + text.size()) refuse(text, "a whole number of 0 or more");
  return value;
}

double parse_real(std::string_view text) {
  const std::string terminated(text);
  char* end = nullptr;
  const double value = std::strtod(terminated.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(value)) refuse(text, "a number");
  return value;
}

std::size_t parse_size(std::string_view text) {
  constexpr std::string_view kWanted = "a size such as 4096, 64K, 500M or 2G";
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  std::string unit(text.substr(digits.size()));
  std::ranges::transform(unit, unit.begin(), [](unsigned char letter) { return std::toupper(letter); });
  const std::size_t power = unit.empty() ? 0 : std::string_view("BKMGT").find(unit[0]);
  const std::string_view tail = std::string_view(unit).substr(unit.empty() ? 0 : 1);
  const bool known_unit =
      power != std::string::npos && (tail.empty() || (power && (tail == "B" || tail == "IB")));
  if (!known_unit || digits.empty() || digits == "." || std::ranges::count(digits, '.') > 1) {
    refuse(text, kWanted);
  }
  const double bytes = std::ldexp(parse_real(digits), static_cast<int>(10 * power));
  if (bytes >= 0x1p63) refuse(text, kWanted);
  return static_cast<std::size_t>(bytes);
}

std::size_t parse_choice(std::string_view text, std::initializer_list<std::string_view> choices) {
  if (const auto* found = std::ranges::find(choices, text); found != choices.end()) {
    return found - choices.begin();
  }
  std::string wanted = "one of:";
  for (const std::string_view choice : choices) wanted.append(" ").append(choice);
  refuse(text, wanted);
}

Target::Target(std::string& variable) : take([&](const std::string& text) { variable = text; }) {}
Target::Target(std::size_t& variable)
    : take([&](const std::string& text) { variable = parse_count(text); }) {}
Target::Target(double& variable) : take([&](const std::string& text) { variable = parse_real(text); }) {}
Target::Target(std::optional<std::string>& variable)
    : take([&](const std::string& text) { variable = text; }) {}
Target::Target(std::optional<std::size_t>& variable)
    : take([&](const std::string& text) { variable = parse_count(text); }) {}
Target::Target(std::optional<double>& variable)
    : take([&](const std::string& text) { variable = parse_real(text); }) {}
Target::Target(std::vector<std::string>& values)
    : take([&](const std::string& text) { values.push_back(text); }), takes_many(true) {}

std::string Argument::synopsis() const {
  std::string text;
  for (const char letter : names) text += letter == ',' ? ", " : std::string(1, letter);
  if (kind == Kind::option) text += " " + value_name;
  if (kind == Kind::optional_value) text += "[=" + value_name + "]";
  if (kind == Kind::positional && target.takes_many) text += "...";
  return text;
}

Argument& Arguments::add(Argument::Kind kind, std::string_view names, std::string_view value_name,
                         Target target, std::string_view help) {
  arguments_.push_back({kind, std::string(names), std::string(value_name), std::move(target),
                        std::string(help), kind == Argument::Kind::positional ? "Arguments" : heading_});
  return arguments_.back();
}

Argument& Arguments::flag(std::string_view names, bool& variable, std::string_view help) {
  return flag(names, [&] { variable = true; }, help);
}

Argument& Arguments::flag(std::string_view names, std::function<void()> action, std::string_view help) {
  auto take = [action = std::move(action)](const std::string& value) {
    if (!value.empty()) throw UsageError("takes no value");
    action();
  };
  return add(Argument::Kind::flag, names, "", std::move(take), help);
}

Argument& Arguments::option(std::string_view names, std::string_view value_name, Target target,
                            std::string_view help) {
  return add(Argument::Kind::option, names, value_name, std::move(target), help);
}

Argument& Arguments::optional_value(std::string_view names, std::string_view value_name, Target target,
                                    std::string_view help) {
  return add(Argument::Kind::optional_value, names, value_name, std::move(target), help);
}

Argument& Arguments::positional(std::string_view name, Target target, std::string_view help) {
  return add(Argument::Kind::positional, name, "", std::move(target), help);
}

void Arguments::example(std::string_view command_line, std::string_view explanation) {
  if (!explanation.empty()) examples_.append("  # ").append(explanation).append("\n");
  examples_.append("  ").append(command_line).append("\n");
}

std::vector<std::string_view> Arguments::headings() const {
  std::vector<std::string_view> found;
  for (const Argument& argument : arguments_) {
    if (!argument.help.empty() && std::ranges::count(found, argument.heading) == 0) {
      found.insert(argument.heading == "Arguments" ? found.begin() : found.end(), argument.heading);
    }
  }
  return found;
}

std::string Arguments::usage() const {
  if (!usage_.empty()) return usage_;
  std::string text = "[OPTIONS]";
  for (const Argument& argument : arguments_) {
    if (argument.kind == Argument::Kind::positional) {
      text += argument.is_required ? " " + argument.synopsis() : " [" + argument.synopsis() + "]";
    } else if (argument.is_required) {
      text += " " + argument.names.substr(0, argument.names.find(',')) + " " + argument.value_name;
    }
  }
  return text;
}

std::string Arguments::help(std::string_view command, std::string_view summary) const {
  std::string text =
      std::string(summary) + "\n\nUsage: sennit " + std::string(command) + " " + usage() + "\n";
  if (!description_.empty()) text += "\n" + description_ + (description_.ends_with('\n') ? "" : "\n");
  for (const std::string_view heading : headings()) {
    text.append("\n").append(heading).append(":\n");
    for (const Argument& argument : arguments_) {
      if (argument.heading == heading && !argument.help.empty()) text += help_row(argument);
    }
  }
  return examples_.empty() ? text : text + "\nExamples:\n" + examples_;
}

void declare_threads(Arguments& arguments, std::size_t& threads) {
  const std::string initial = threads == 0 ? "" : " (default: " + std::to_string(threads) + ")";
  arguments.option("-j,--threads", "N", threads,
                   "Use N threads" + initial + "; 0 means all cores" + (threads == 0 ? " (default)" : ""));
}

}  // namespace sennit::cli
