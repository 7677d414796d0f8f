// What every kind of alignment gives to Python.
#pragma once

#include <span>

#include "frame/module.hpp"
#include "sennit/distance.hpp"

namespace sennit::python {

/// A tuple of sennit.Operation.
nb::object to_tuple(std::span<const Operation> operations);

}  // namespace sennit::python
