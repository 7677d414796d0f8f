// All of Sennit. Each header below also stands alone.
#pragma once

#include "sennit/algorithm.hpp"
#include "sennit/error.hpp"
#include "sennit/matcher.hpp"
#include "sennit/version.hpp"
