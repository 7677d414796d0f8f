// Scored alignment by the plain table.
#pragma once

#include <gtest/gtest.h>

#include <span>
#include <string>
#include <string_view>

#include "sennit/aligner.hpp"

namespace sennit::test {

/// The options give both gap costs, and either a matrix or both scores. The letters are the matrix's own.
/// Checks the score, the end, and that the operations spell the spans and add up to the score.
testing::AssertionResult aligns_as_the_table(const Aligner& aligner, std::string_view a, std::string_view b);

testing::AssertionResult scores_many_as_the_table(const Aligner& aligner, std::string_view query,
                                                  std::span<const std::string> targets,
                                                  std::size_t threads = 1);

/// In NCBI's format.
std::string matrix_text(const SubstitutionMatrix& matrix, std::string_view separator = " ",
                        std::string_view line_end = "\n");

}  // namespace sennit::test
