#pragma once

#include <dlfcn.h>

#include <string>

#include "errors.h"

// With their symbol versions, these functions would tie a prebuild to glibc 2.34 or later.
#if defined(READLINE_NATIVE_PREBUILD) && defined(__GLIBC__)
__asm__(".symver dlopen, dlopen@\n.symver dlsym, dlsym@\n.symver dlerror, dlerror@");
#endif

// Owns a library opened with dlopen. It is never closed, since its hooks point into this addon.
class SharedObject {
 public:
  explicit SharedObject(const std::string& path)
      : path_(path), handle_(dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (!handle_) throw CodedError("ERR_NO_LIBRARY", dlerror());
  }

  // Converts to the pointer type of the table member that it initialises.
  struct Symbol {
    void* address;
    template <typename T>
    operator T*() const {
      return reinterpret_cast<T*>(address);
    }
  };

  Symbol Optional(const char* name) const { return {dlsym(handle_, name)}; }

  Symbol Required(const char* name) const {
    Symbol symbol = Optional(name);
    if (!symbol.address) throw CodedError("ERR_NO_LIBRARY", path_ + " has no " + name);
    return symbol;
  }

 private:
  std::string path_;
  void* handle_;
};
