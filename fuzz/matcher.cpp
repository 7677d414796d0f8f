// Matcher against its oracle: one-shot calls, streams in any chunks, replace and redact.
#include <array>

#include "frame/matcher_case.hpp"

namespace sennit::fuzz::matcher_target {
namespace {

using Chunks = std::vector<std::string>;

template <class Stream>
auto streamed(Stream stream, const Chunks& chunks) {
  decltype(stream.finish()) all;
  const auto keep = [&](const auto& more) { all.insert(all.end(), more.begin(), more.end()); };
  for (const std::string& chunk : chunks) keep(stream.feed(chunk));
  keep(stream.finish());
  return all;
}

void check_matches(const Matcher& matcher, const test::Case& c, const Chunks& chunks) {
  require(test::agrees(matcher, c));
  if (streamed(matcher.stream(), chunks) != matcher.find_all(c.text))
    fail("the stream differs for " + test::describe(c));
}

void check_replace(const Matcher& matcher, const test::Case& c, const Chunks& chunks) {
  const std::string replaced = streamed(matcher.replace_stream(number_tag), chunks);
  if (replaced != test::naive_replace(c)) fail("replace_stream differs for " + test::describe(c));
  if (replaced != matcher.replace(c.text, number_tag)) fail("replace differs for " + test::describe(c));
}

void check_redact(const Matcher& matcher, const test::Case& c, const Chunks& chunks) {
  const auto mask = [](auto&, auto, std::string& output) { output += "<>"; };
  const std::string redacted = streamed(matcher.redact_stream(mask), chunks);
  if (redacted != test::naive_redact(c)) fail("redact_stream differs for " + test::describe(c));
  if (redacted != matcher.redact(c.text, "<>")) fail("redact differs for " + test::describe(c));
}

void check(Bytes& bytes) {
  // Each runs the oracle, which takes most of the time.
  constexpr std::array kChecks = {check_matches, check_replace, check_redact};
  const auto check_one = bytes.pick(kChecks);
  std::size_t chunk_sizes[4];
  for (std::size_t& size : chunk_sizes) size = bytes.size(5000);
  ++chunk_sizes[0];
  // A long text crosses the windows in which the filters hand over.
  const test::Case c = matcher_case(bytes, bytes.one_in(128) ? 40'000 : bytes.one_in(8) ? 1000 : 200);
  Chunks chunks;
  for (std::size_t at = 0; at < c.text.size(); at += chunks.back().size())
    chunks.push_back(c.text.substr(at, chunk_sizes[chunks.size() % std::size(chunk_sizes)]));
  check_one(Matcher(c.patterns, c.options), c, chunks);
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::matcher_target
