// A subcommand is a class in a file of its own, which declares its arguments and registers itself:
//
//   class Greet final : public Command {
//     void declare(Arguments& arguments) override {
//       arguments.positional("NAME", name_, "Whom to greet").required();
//       arguments.option("-n,--times", "N", times_, "Greet N times");
//       arguments.example("sennit greet -n 2 world", "Greet the world twice");
//     }
//     int run() override;
//     std::string name_;
//     std::size_t times_ = 1;
//   };
//   const Registration<Greet> registration("greet", "Say hello");
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "frame/arguments.hpp"

namespace sennit::cli {

inline constexpr int kSuccess = 0;
inline constexpr int kNothingFound = 1;
inline constexpr int kFailure = 2;

class Command {
 public:
  virtual ~Command() = default;

  virtual void declare(Arguments& arguments) = 0;
  /// Returns the exit code. An exception is printed as "sennit: MESSAGE" and gives kFailure.
  /// The caller flushes standard_output().
  virtual int run() = 0;
};

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<Command> (*make)();
};

std::vector<CommandEntry>& registered_commands();

/// A constant of this type adds a subcommand. A nested one has a name of two words: "index build".
template <class Subcommand>
struct Registration {
  Registration(std::string_view name, std::string_view summary) {
    registered_commands().push_back(
        {name, summary, []() -> std::unique_ptr<Command> { return std::make_unique<Subcommand>(); }});
  }
};

}  // namespace sennit::cli
