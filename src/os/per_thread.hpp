// In place of a thread_local that has a destructor, which MinGW's GCC runs after it has freed the object.
#pragma once

namespace sennit::detail::os {

#ifdef _WIN32

/// A pointer for each thread, null at first, which is given to `destroy` when the thread ends.
class ThreadSlot {
 public:
  explicit ThreadSlot(void (*destroy)(void*));

  void* get() const;
  void set(void* value) const;

 private:
  unsigned index_;
};

template <class T>
T& per_thread() {
  static const ThreadSlot slot([](void* value) { delete static_cast<T*>(value); });
  if (slot.get() == nullptr) slot.set(new T());
  return *static_cast<T*>(slot.get());
}

#else

/// This thread's one T.
template <class T>
T& per_thread() {
  thread_local T value;
  return value;
}

#endif

}  // namespace sennit::detail::os
