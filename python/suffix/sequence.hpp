// An argument of the suffix structures: a str, a buffer of bytes, or integers such as token ids.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "frame/text.hpp"
#include "sennit/suffix_array.hpp"

namespace sennit::python {

/// Nothing can change its symbols while the GIL is released. Copies are cheap; make them with the GIL.
class Sequence {
 public:
  enum class Kind : std::uint8_t { str, bytes, integers };

  /// Throws TypeError, which calls the argument `name`.
  Sequence(nb::handle object, const char* name);

  Kind kind() const { return kind_; }
  std::size_t size() const { return wide_ ? wide_->size() : narrow_.size(); }
  /// Throws TypeError unless it is of that kind.
  void require(Kind kind) const;

  /// Calls visit with a std::string_view if each symbol is stored in a byte, or else with Symbols.
  template <class Visit>
  auto visit(const Visit& visit) const {
    return wide_ ? visit(Symbols(*wide_)) : visit(narrow_);
  }
  bool is_wide() const { return wide_ != nullptr; }
  /// From now on visit gives Symbols.
  void widen();
  std::string_view narrow() const { return narrow_; }
  Symbols wide() const { return *wide_; }

  struct Part {
    std::size_t start;
    std::size_t size;
  };
  /// Where `part` lies in `whole`.
  template <class View>
  static Part place(View whole, View part) {
    return {part.empty() ? 0 : static_cast<std::size_t>(part.data() - whole.data()), part.size()};
  }
  /// A str, a bytes, or what slicing the integers gives.
  nb::object slice(Part part) const;

 private:
  nb::object object_;
  Kind kind_ = Kind::integers;
  std::optional<Text> text_;
  std::string_view narrow_;
  std::shared_ptr<const std::vector<std::uint32_t>> wide_;
};

/// SuffixTree and SuffixAutomaton.
void bind_online_structures(nb::module_& module);

}  // namespace sennit::python
