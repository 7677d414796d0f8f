// Apart from process.cpp, so that only programs which call it need the dynamic loader.
#ifndef _WIN32

#include <dlfcn.h>

#include <array>
#include <string>

#include "os/process.hpp"
#include "sennit/error.hpp"

namespace sennit::detail::os {

void* load_function(SharedLibrary library, const char* function) {
  const std::string name = std::string("lib") + library.name;
  // A wheel has these, which lead to the libraries that it bundles: see cli/wheel.cmake.
  const std::string loader = std::string("libsennit-") + library.name;
#ifdef __APPLE__
  const std::string file = name + "." + library.version + ".dylib";
  // Homebrew's folders are searched only as run paths. The system's own libraries have other versions.
  const std::array spellings = {"@rpath/" + loader + ".dylib", "@rpath/" + file, file,
                                "@rpath/" + name + ".dylib", name + ".dylib"};
#else
  const std::string file = name + ".so." + library.version;
  const std::array spellings = {loader + ".so", file,
                                file + ".0"};  // The last is bzip2's own name for version 1.
#endif
  void* handle = nullptr;
  for (const std::string& spelling : spellings) {
    if (handle == nullptr) handle = ::dlopen(spelling.c_str(), RTLD_LAZY | RTLD_LOCAL);
  }
  void* address = handle == nullptr ? nullptr : ::dlsym(handle, function);
  if (address == nullptr)
    throw Error("this format needs the library " + file + ", which cannot be loaded; install it");
  return address;
}

}  // namespace sennit::detail::os

#endif
