// A classic search: its tables, then the pattern under the text at each place where it was tried.
#include <algorithm>

#include "explain/grid.hpp"
#include "explain/topics.hpp"
#include "frame/json.hpp"
#include "sennit/explain.hpp"

namespace sennit::cli {
namespace {

struct Totals {
  explicit Totals(const SearchTrace& trace) {
    for (const TraceStep& step : trace.steps) {
      comparisons += step.comparisons.size();
      if (step.is_match) matches.push_back(step.start);
    }
  }

  std::size_t comparisons = 0;
  std::vector<std::size_t> matches;
};

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return std::to_string(count).append(" ").append(count == 1 ? one : many);
}

void print_table(const TraceTable& table, std::string_view pattern, Output& output) {
  Cells values = number_cells(table.values);
  Grid grid;
  if (table.kind == TraceTable::Kind::by_offset) {
    grid.add("offset", index_cells(pattern.size()));
    grid.add("pattern", byte_cells(pattern));
    grid.add(table.name, values);
  } else {
    const std::string usual = values.back();
    values.pop_back();
    grid.add("byte", byte_cells(table.bytes), "any other");
    grid.add(table.name, values, usual);
  }
  grid.print(output);
}

void print_tables(const SearchTrace& trace, std::string_view pattern, Output& output) {
  for (const TraceTable& table : trace.tables) {
    if (table.kind == TraceTable::Kind::number) {
      output << table.name << ": " << table.values[0] << '\n';
    } else {
      if (&table != trace.tables.data()) output << '\n';
      print_table(table, pattern, output);
    }
  }
}

void print_steps(const SearchTrace& trace, std::string_view pattern, std::string_view text, Output& output) {
  Grid grid;
  grid.add("offset", index_cells(text.size()));
  grid.add("text", byte_cells(text));
  const Cells pattern_cells = byte_cells(pattern);
  for (const TraceStep& step : trace.steps) {
    Cells laid(step.start);
    laid.insert(laid.end(), pattern_cells.begin(), pattern_cells.end());
    grid.add("at " + std::to_string(step.start), laid, step.hash ? "hash " + std::to_string(*step.hash) : "");
    if (step.comparisons.empty() && !step.is_match) continue;
    Cells marks(step.start);
    marks.resize(laid.size(), ".");
    for (const auto [offset, equal] : step.comparisons) marks[step.start + offset][0] = equal ? '=' : 'x';
    grid.add("", marks, std::to_string(step.comparisons.size()) + (step.is_match ? ", match" : ""));
  }
  grid.print(output);

  const Totals totals(trace);
  output << "\n= equal   x different   . not compared\n"
         << counted(totals.comparisons, "comparison", "comparisons") << " in "
         << counted(trace.steps.size(), "step", "steps") << "; "
         << counted(totals.matches.size(), "match", "matches");
  for (const std::size_t start : totals.matches)
    output << (start == totals.matches[0] ? " at " : ", ") << start;
  output << '\n';
}

Json table_json(const TraceTable& table) {
  Json json;
  json.field("type", "table").field("name", table.name);
  std::vector<std::size_t> values(table.values.begin(), table.values.end());
  if (table.kind == TraceTable::Kind::number) return json.field("value", values[0]);
  if (table.kind == TraceTable::Kind::by_offset) return json.field("values", values);
  std::vector<std::size_t> bytes;
  for (const unsigned char byte : table.bytes) bytes.push_back(byte);
  values.pop_back();
  return json.field("bytes", bytes).field("values", values).field("other", table.values.back());
}

Json step_json(const TraceStep& step) {
  std::vector<Json> comparisons;
  comparisons.reserve(step.comparisons.size());
  for (const auto [offset, equal] : step.comparisons)
    comparisons.push_back(Json().field("offset", offset).field("equal", equal));
  Json json;
  json.field("type", "step").field("start", step.start);
  if (step.hash) json.field("hash", *step.hash);
  return json.field("comparisons", comparisons).field("match", step.is_match);
}

}  // namespace

void explain_search(const Question& question, const FinderOptions& options) {
  const bool has_text = question.operands.size() == 2;
  const std::string_view pattern = question.operands[0];
  const std::string_view text = has_text ? std::string_view(question.operands[1]) : "";
  const SearchTrace trace = trace_search(text, pattern, options);
  if (!has_text && trace.tables.empty())
    throw ArgumentError(std::string(algorithm_name(options.algorithm)) + " has no tables; give a text too");

  Output& output = standard_output();
  if (question.json) {
    for (const TraceTable& table : trace.tables) output << table_json(table);
    for (const TraceStep& step : trace.steps) output << step_json(step);
    if (!has_text) return;
    const Totals totals(trace);
    output << Json()
                  .field("type", "summary")
                  .field("comparisons", totals.comparisons)
                  .field("matches", totals.matches);
    return;
  }
  print_tables(trace, pattern, output);
  if (!has_text) return;
  if (!trace.tables.empty()) output << '\n';
  print_steps(trace, pattern, text, output);
}

}  // namespace sennit::cli
