// Stores UTF-8 text in the Format that it was read from: the input layer in reverse.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "frame/output.hpp"
#include "input/encoding.hpp"
#include "input/input.hpp"

namespace sennit::cli {

class Packer;

class TextWriter {
 public:
  /// Errors speak of `name`.
  TextWriter(Output& output, const Format& format, std::string name);
  ~TextWriter();

  /// `text` may end inside a character. Throws ArgumentError for one that the encoding lacks.
  void write(std::string_view text);
  void finish();

 private:
  void store(std::string_view bytes, bool is_last);
  [[noreturn]] void refuse(std::string_view text) const;

  Output& output_;
  std::string encoding_;
  std::string name_;
  std::optional<Converter> converter_;
  std::string unconverted_;
  std::unique_ptr<Packer> packer_;
};

}  // namespace sennit::cli
