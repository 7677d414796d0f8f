// sennit.MatchStream and sennit.ReplaceStream.
#pragma once

#include "matcher/search.hpp"

namespace sennit::python {

/// Defines both classes, and the methods of Matcher that make them.
void bind_streams(nb::module_& module, nb::class_<PyMatcher>& matcher);

}  // namespace sennit::python
