// contains_many, count_many, find_all_many and replace_many.
//
// The plain way is one search for each row, but for a row of a few words the set-up of a search is most of
// its time. So short rows are gathered in a cache-sized batch, with a byte between them that no pattern
// holds, and searched as one text. Offsets, not that byte, tell the rows apart, so rows may hold it too.
#include <algorithm>
#include <cstring>
#include <numeric>

#include "frame/results.hpp"
#include "matcher/column.hpp"
#include "matcher/replace.hpp"

namespace sennit::python {
namespace {

/// A longer row is searched where it lies.
constexpr std::size_t kLongestGathered = 2048;
constexpr std::size_t kBatchBytes = 1 << 15;

/// Consecutive rows as one text of UTF-8.
struct Batch {
  std::size_t first;
  std::string_view text;
  /// Where each row starts, and then where another would. One byte lies between two rows.
  std::span<const std::size_t> starts;

  std::size_t rows() const { return starts.size() - 1; }
  std::string_view row(std::size_t i) const { return text.substr(starts[i], starts[i + 1] - starts[i] - 1); }
  /// Moves `i` on to the row that holds the byte `at`.
  void seek(std::size_t& i, std::size_t at) const {
    while (starts[i + 1] <= at) ++i;
  }
};

/// What a column form does with a batch, and with a row too long to be searched in one call.
struct Form {
  std::function<void(const Batch&)> batch;
  std::function<void(std::size_t row, const Units& text)> long_row;
};

/// Copies in a few overlapping words, which for a line of text is faster than a call of memcpy.
char* gather(const Units& row, char* to) {
  const std::size_t size = row.size;
  if (!row.is_utf8) return row.encode(to);
  if (size >= 16) {
    for (std::size_t at = 0; at + 16 < size; at += 16) std::memcpy(to + at, row.data + at, 16);
    std::memcpy(to + size - 16, row.data + size - 16, 16);
  } else if (size != 0) {
    std::memcpy(to, row.data, size);
  }
  return to + size;
}

void search_part(const Part& part, std::optional<char> separator, const Form& form) {
  const auto buffer = std::make_unique_for_overwrite<char[]>(kBatchBytes + 4 * kLongestGathered + 1);
  std::vector<std::size_t> starts(part.rows.size() + 1);
  std::string encoded;
  for (std::size_t first = 0, count = 0; first < part.rows.size(); first += count) {
    if (first != 0) part.pause();
    char* end = buffer.get();
    count = 0;
    for (const Units& row : part.rows.subspan(first)) {
      if (!separator.has_value() || row.size > kLongestGathered || starts[count] >= kBatchBytes) break;
      end = gather(row, end);
      *end++ = *separator;
      starts[++count] = end - buffer.get();
    }
    std::string_view text(buffer.get(), end);
    if (count == 0) {
      const Units& row = part.rows[first];
      count = 1;
      if (row.size > kSliceUnits) {
        form.long_row(part.first + first, row);
        continue;
      }
      text = utf8_of(row, encoded);
      starts[1] = text.size() + 1;
    }
    form.batch({part.first + first, text, std::span(starts).first(count + 1)});
  }
}

class ColumnSearch {
 public:
  ColumnSearch(PyMatcher& owner, nb::handle texts, nb::handle threads)
      : matcher_(owner.matcher()), column_(texts, threads), separator_(owner.separator()) {
    owner.require(column_.kind());
    kind_ = column_.kind() != TextKind::any ? column_.kind() : owner.kind();
  }

  nb::object contains() const {
    std::vector<std::uint8_t> bits((column_.size() + 7) / 8);
    std::vector<std::uint8_t> found(8 * bits.size());
    const auto in_batch = [&](const Batch& batch) {
      if (batch.rows() == 1 || !separator_.has_value()) {
        found[batch.first] = matcher_.contains(batch.text) ? 1 : 0;
        return;
      }
      std::size_t i = 0;
      const auto mark = [&](std::span<const Line> lines) {
        for (const Line& line : lines) {
          batch.seek(i, line.start);
          found[batch.first + i] = 1;
        }
        return true;
      };
      matcher_.scan_lines(batch.text, mark, *separator_);
    };
    column_.for_each_part(false, [&](const Part& part) {
      search_part(part, separator_, {in_batch, [&](std::size_t row, const Units& text) {
                                       Scanner::scan(matcher_, text, false, part.pause, [&](auto) {
                                         found[row] = 1;
                                         return false;
                                       });
                                     }});
    });
    if (!column_.is_arrow())
      return column_.to_list([&](std::size_t row) { return nb::bool_(found[row] != 0); });
    for (std::size_t row = 0; row < found.size(); ++row) bits[row / 8] |= found[row] << row % 8;
    ArrowResult result = column_.start_result("b");
    result.add_buffer(std::move(bits));
    return column_.finish(std::move(result));
  }

  nb::object count() const {
    std::vector<std::size_t> counts(column_.size());
    column_.for_each_part(false, [&](const Part& part) { collect(part, counts.data(), nullptr); });
    if (!column_.is_arrow()) return column_.to_list([&](std::size_t row) { return to_object(counts[row]); });
    ArrowResult result = column_.start_result("l");
    result.add_buffer(std::move(counts));
    return column_.finish(std::move(result));
  }

  nb::object find_all() const {
    std::vector<std::size_t> starts(column_.size() + 1);
    std::vector<std::vector<Match>> parts(column_.parts());
    column_.for_each_part(false, [&](const Part& part) { collect(part, &starts[1], &parts[part.index]); });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    if (!column_.is_arrow()) {
      const std::vector<Match> all = joined(parts, starts.back());
      const CollectorPause paused;
      return column_.to_list([&](std::size_t row) {
        return to_python(std::span(all).subspan(starts[row], starts[row + 1] - starts[row]));
      });
    }
    ArrowResult structs("+s", starts.back(), "item");
    structs.buffers.push_back(nullptr);
    for (const auto& [name, member] :
         {std::pair("start", &Match::start), {"end", &Match::end}, {"id", &Match::id}}) {
      std::vector<std::size_t> values;
      values.reserve(starts.back());
      for (const std::vector<Match>& part : parts) {
        for (const Match& match : part) values.push_back(match.*member);
      }
      ArrowResult& field = structs.children.emplace_back("l", values.size(), name);
      field.buffers.push_back(nullptr);
      field.add_buffer(std::move(values));
    }
    ArrowResult result = column_.start_result("+L");
    result.add_buffer(std::move(starts));
    result.children.push_back(std::move(structs));
    return column_.finish(std::move(result));
  }

  nb::object replace(nb::handle source) const {
    Replacements replacements(matcher_, source);
    if (kind_ != TextKind::any) replacements.prepare(kind_, column_.cost());
    std::vector<std::size_t> starts(column_.size() + 1);
    std::vector<std::string> parts(column_.parts());
    column_.for_each_part(replacements.needs_gil(), [&](const Part& part) {
      std::string& output = parts[part.index];
      const auto long_row = [&](std::size_t row, const Units& text) {
        const std::size_t before = output.size();
        output += Rewriter(matcher_, replacements, is_str()).rewrite(text, part.pause);
        starts[row + 1] = output.size() - before;
      };
      search_part(part, separator_,
                  {[&](const Batch& batch) { rewrite(batch, replacements, &starts[1], output); }, long_row});
    });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::string all = joined(parts, starts.back());
    if (!column_.is_arrow()) {
      return column_.to_list([&](std::size_t row) {
        return make_text({all.data() + starts[row], starts[row + 1] - starts[row]}, kind_);
      });
    }
    ArrowResult result = column_.start_result(kind_ == TextKind::bytes ? "Z" : "U");
    result.add_buffer(std::move(starts));
    result.add_buffer(std::move(all));
    return column_.finish(std::move(result));
  }

 private:
  /// A million new lists would set the garbage collector off again and again, with nothing to find.
  struct CollectorPause {
    const bool was_enabled = PyGC_Disable() != 0;
    ~CollectorPause() {
      if (was_enabled) PyGC_Enable();
    }
  };

  bool is_str() const { return kind_ == TextKind::str; }

  template <class Items>
  static Items joined(std::vector<Items>& parts, std::size_t size) {
    Items all;
    all.reserve(size);
    for (Items& part : parts) {
      all.insert(all.end(), part.begin(), part.end());
      Items().swap(part);
    }
    return all;
  }

  /// Counts each row's matches, and appends them to `kept` unless that is null.
  void collect(const Part& part, std::size_t* counts, std::vector<Match>* kept) const {
    const auto in_batch = [&](const Batch& batch) {
      std::size_t i = 0;
      std::size_t opened = SIZE_MAX;
      Offsets offsets({}, false);
      matcher_.scan(batch.text, [&](std::span<const Match> matches) {
        for (const Match& match : matches) {
          batch.seek(i, match.start);
          ++counts[batch.first + i];
          if (kept == nullptr) continue;
          if (std::exchange(opened, i) != i) offsets = Offsets(batch.row(i), is_str());
          kept->push_back(
              in_characters({match.start - batch.starts[i], match.end - batch.starts[i], match.id}, offsets));
        }
        return true;
      });
    };
    const auto long_row = [&](std::size_t row, const Units& text) {
      Scanner::scan(matcher_, text, kept != nullptr && is_str(), part.pause,
                    [&](std::span<const Match> matches) {
                      counts[row] += matches.size();
                      if (kept != nullptr) kept->insert(kept->end(), matches.begin(), matches.end());
                      return true;
                    });
    };
    search_part(part, separator_, {in_batch, long_row});
  }

  void rewrite(const Batch& batch, const Replacements& replacements, std::size_t* sizes,
               std::string& output) const {
    // Only replace knows which of an overlapping matcher's matches are replaced.
    std::vector<Match> matches;
    if (matcher_.options().kind == MatchKind::overlapping) {
      matcher_.replace(batch.text, [&](const Match& match, auto, auto&) { matches.push_back(match); });
    } else {
      matches = matcher_.find_all(batch.text);
    }
    auto match = matches.begin();
    for (std::size_t i = 0; i < batch.rows(); ++i) {
      const std::string_view row = batch.row(i);
      const std::size_t before = output.size();
      Offsets offsets(row, is_str() && replacements.needs_spans());
      std::size_t copied = 0;
      for (; match != matches.end() && match->start < batch.starts[i + 1]; ++match) {
        const Match own = {match->start - batch.starts[i], match->end - batch.starts[i], match->id};
        output += row.substr(copied, own.start - copied);
        replacements.append(in_characters(own, offsets), row.substr(own.start, own.end - own.start), output);
        copied = own.end;
      }
      output += row.substr(copied);
      sizes[batch.first + i] = output.size() - before;
    }
  }

  const Matcher& matcher_;
  Column column_;
  std::optional<char> separator_;
  TextKind kind_;
};

template <nb::object (ColumnSearch::*Method)() const>
nb::object search_many(PyMatcher& self, nb::handle texts, nb::handle threads) {
  return (ColumnSearch(self, texts, threads).*Method)();
}

}  // namespace

void bind_columns(nb::module_& module, nb::class_<PyMatcher>& matcher) {
  bind_arrow(module);
  const auto define = [&](const char* name, decltype(&search_many<&ColumnSearch::count>) method,
                          const char* doc) {
    matcher.def(name, method, "texts"_a, nb::kw_only(), "threads"_a = 1, doc);
  };
  define("contains_many", search_many<&ColumnSearch::contains>, R"(contains for each row of a column.

`texts` is a list, or a column of pyarrow, Polars, pandas or another Arrow library, and the result is of
the same sort. A null stays a null. threads=0 uses every core.

>>> sennit.Matcher(["cat"]).contains_many(["a cat", "a dog", None])
[True, False, None])");
  define("count_many", search_many<&ColumnSearch::count>, R"(count for each row. See contains_many.

>>> sennit.Matcher(["cat"]).count_many(["cat, cat", "a dog"])
[2, 0])");
  define("find_all_many", search_many<&ColumnSearch::find_all>, R"(find_all for each row. See contains_many.

>>> sennit.Matcher(["cat"]).find_all_many(["a cat", "a dog"])
[[Match(start=2, end=5, id=0)], []])");
  matcher.def(
      "replace_many",
      [](PyMatcher& self, nb::handle texts, nb::handle replacements, nb::handle threads) {
        return ColumnSearch(self, texts, threads).replace(replacements);
      },
      "texts"_a, "replacements"_a, nb::kw_only(), "threads"_a = 1, R"(replace for each row. See contains_many.

>>> sennit.Matcher(["cat"]).replace_many(["a cat", "a dog"], "pet")
['a pet', 'a dog'])");
}

}  // namespace sennit::python
