// Matcher against its oracle: one-shot calls, streams in any chunks, replace and redact.
#include "frame/matcher_case.hpp"

namespace sennit::fuzz::matcher_target {
namespace {

void check(Bytes& bytes) {
  std::size_t chunk_sizes[4];
  for (std::size_t& size : chunk_sizes) size = bytes.size(5000);
  ++chunk_sizes[0];
  // A long text crosses the windows in which the filters hand over.
  const test::Case c = matcher_case(bytes, bytes.one_in(128) ? 40'000 : bytes.one_in(8) ? 1000 : 200);
  const Matcher matcher(c.patterns, c.options);
  require(test::agrees(matcher, c));

  const Replacer mark = [](const Match& match, std::string_view, std::string& output) {
    output.append("<").append(std::to_string(match.id)).append(">");
  };
  MatchStream stream = matcher.stream();
  ReplaceStream replacing = matcher.replace_stream(mark);
  std::vector<Match> matches;
  std::string replaced;
  ReplaceStream redacting = matcher.redact_stream([](auto&, auto, std::string& output) { output += "<>"; });
  std::string redacted;
  const auto keep = [&](const std::vector<Match>& more) {
    matches.insert(matches.end(), more.begin(), more.end());
  };
  for (std::size_t at = 0, turn = 0; at < c.text.size(); ++turn) {
    const std::string chunk = c.text.substr(at, chunk_sizes[turn % std::size(chunk_sizes)]);
    at += chunk.size();
    keep(stream.feed(chunk));
    replaced += replacing.feed(chunk);
    redacted += redacting.feed(chunk);
  }
  keep(stream.finish());
  replaced += replacing.finish();
  redacted += redacting.finish();

  if (matches != matcher.find_all(c.text)) fail("the stream differs for " + test::describe(c));
  if (replaced != test::naive_replace(c)) fail("replace_stream differs for " + test::describe(c));
  if (redacted != test::naive_redact(c)) fail("redact_stream differs for " + test::describe(c));
  if (redacted != matcher.redact(c.text, "<>")) fail("redact differs for " + test::describe(c));
  if (replaced != matcher.replace(c.text, mark)) fail("replace differs for " + test::describe(c));
}

const Target target(check);

}  // namespace
}  // namespace sennit::fuzz::matcher_target
