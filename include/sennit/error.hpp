// Everything Sennit throws, apart from std::bad_alloc and what a caller's callback throws.
#pragma once

#include <stdexcept>
#include <string>
#include <system_error>

namespace sennit {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument that breaks a function's rules or passes a stated limit.
class ArgumentError : public Error {
 public:
  using Error::Error;
};

/// A saved file that is truncated, damaged, of another kind, or from a newer release.
class FormatError : public Error {
 public:
  using Error::Error;
};

/// The operating system refused a file operation. The message is `context`, then the system's reason.
class IoError : public Error {
 public:
  IoError(const std::string& context, std::error_code code)
      : Error(context + ": " + code.message()), code_(code) {}

  std::error_code code() const noexcept { return code_; }

 private:
  std::error_code code_;
};

}  // namespace sennit
