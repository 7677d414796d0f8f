// The flags that -k and --wildcard share, as ApproximateOptions or WildcardOptions.
#pragma once

#include "find/options.hpp"
#include "sennit/line_end.hpp"
#include "sennit/unit.hpp"

namespace sennit::cli {

template <class Options>
Options inexact_options(const FindOptions& flags) {
  Options options;
  options.unit = flags.matching.ascii ? Unit::bytes : Unit::code_points;
  options.ignore_case = flags.matching.ignore_case;
  options.ignore_accents = flags.matching.ignore_accents;
  options.whole_words = flags.matching.whole_words;
  options.whole_lines = flags.whole_lines;
  options.line_end = flags.terminator == '\0' ? LineEnd::nul
                     : flags.input.raw        ? LineEnd::lf
                                              : LineEnd::lf_or_crlf;
  return options;
}

}  // namespace sennit::cli
