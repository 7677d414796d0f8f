#ifndef _WIN32

#include "os/process.hpp"

#include <clocale>
#include <csignal>
#include <cstdlib>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace sennit::detail::os {

void ignore_file_size_signal() {
  std::signal(SIGXFSZ, SIG_IGN);
}

void exit_for_closed_pipe() {
  std::_Exit(128 + SIGPIPE);
}

Utf8Locale::Utf8Locale() {
#ifdef __APPLE__
  constexpr const char* kName = "en_US.UTF-8";
#else
  constexpr const char* kName = "C.UTF-8";
#endif
  // Null, if there is no such locale, makes uselocale change nothing.
  static auto* const utf8 = ::newlocale(LC_CTYPE_MASK, kName, nullptr);
  earlier_ = ::uselocale(utf8);
}

Utf8Locale::~Utf8Locale() {
  ::uselocale(static_cast<locale_t>(earlier_));
}

}  // namespace sennit::detail::os

#endif
