#include "index/token_bytes.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "sennit/error.hpp"
#include "sennit/finder.hpp"

namespace sennit::detail::indexing {
namespace {

/// Calls visit(id_at), where id_at(i) is an id as an unsigned number of its own width.
template <class Visit>
auto with_ids(Sequence ids, Visit visit) {
  const auto as = [&]<class Id>(Id /*type*/) {
    return visit([data = static_cast<const char*>(ids.data())](std::size_t i) {
      return simd::load_word<Id>(data + i * sizeof(Id));
    });
  };
  if (ids.width() == 1) return as(std::uint8_t{});
  if (ids.width() == 2) return as(std::uint16_t{});
  return ids.width() == 4 ? as(std::uint32_t{}) : as(std::uint64_t{});
}

std::uint64_t largest_token(std::size_t unit) {
  return simd::first_bytes(unit);
}

}  // namespace

std::size_t first_misfit(Sequence ids, std::size_t unit) {
  if (!ids.is_signed() && ids.width() <= unit) return ids.size();
  const std::uint64_t most =
      std::min(largest_token(unit), largest_token(ids.width()) >> (ids.is_signed() ? 1 : 0));
  return with_ids(ids, [&](auto id_at) {
    std::size_t i = 0;
    while (i < ids.size() && id_at(i) <= most) ++i;
    return i;
  });
}

void require_fit(Sequence ids, std::size_t unit) {
  const std::size_t at = first_misfit(ids, unit);
  if (at == ids.size()) return;
  const std::string id = with_ids(ids, [&](auto id_at) {
    return ids.is_signed() ? std::to_string(static_cast<std::make_signed_t<decltype(id_at(0))>>(id_at(at)))
                           : std::to_string(id_at(at));
  });
  throw ArgumentError("the token id " + id + " does not fit an index of " + std::to_string(8 * unit) +
                      "-bit tokens, which go from 0 to " + std::to_string(largest_token(unit)));
}

void encode_tokens(Sequence ids, std::size_t unit, std::string& bytes) {
  bytes.resize(ids.size() * unit);
  with_ids(ids, [&, to = bytes.data()](auto id_at) {
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const auto id = static_cast<std::uint32_t>(id_at(i));
      unit == 2 ? store_symbol(to + 2 * i, 2, id) : store_symbol(to + 4 * i, 4, id);
    }
  });
}

void decode_tokens(std::string_view bytes, std::size_t unit, std::vector<std::uint32_t>& ids) {
  ids.resize(bytes.size() / unit);
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = load_symbol(&bytes[i * unit], unit);
}

std::size_t find_aligned(std::string_view text, std::string_view pattern, std::size_t unit) {
  const std::size_t first = find(text, pattern);
  if (first == std::string_view::npos || first % unit == 0) return first;
  // Searching again after each false match could take quadratic time.
  const std::vector<std::size_t> all = find_all_aligned(text, pattern, unit);
  return all.empty() ? std::string_view::npos : all[0];
}

std::vector<std::size_t> find_all_aligned(std::string_view text, std::string_view pattern, std::size_t unit) {
  if (find(text, pattern) == std::string_view::npos) return {};
  std::vector<std::size_t> starts = find_all(text, pattern, {.overlapping = true});
  std::erase_if(starts, [unit](std::size_t start) { return start % unit != 0; });
  return starts;
}

}  // namespace sennit::detail::indexing
