#ifdef _WIN32

#include "os/per_thread.hpp"

#include <new>

#include "os/windows/system.hpp"

namespace sennit::detail::os {

ThreadSlot::ThreadSlot(void (*destroy)(void*)) : index_(::FlsAlloc(destroy)) {
  if (index_ == FLS_OUT_OF_INDEXES) throw std::bad_alloc();
  // The slot is never freed, so a DLL that holds `destroy` must never be unloaded.
  HMODULE module = nullptr;
  ::GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       reinterpret_cast<LPCWSTR>(destroy), &module);
}

void* ThreadSlot::get() const {
  return ::FlsGetValue(index_);
}

void ThreadSlot::set(void* value) const {
  if (!::FlsSetValue(index_, value)) throw std::bad_alloc();
}

}  // namespace sennit::detail::os

#endif
