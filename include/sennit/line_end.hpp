// How a search with errors or wildcards, whose matches could hold any byte, is kept within lines.
#pragma once

namespace sennit {

enum class LineEnd {
  none,  ///< The whole text is one line.
  lf,
  lf_or_crlf,
  nul,
};

}  // namespace sennit
