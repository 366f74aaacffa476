#pragma once

#include <uv.h>

#include <string>

#include "errors.h"

// A library opened at run time. It is never closed: its hooks point into this addon.
// libuv does the opening: a call to dlopen from here would tie a prebuild to glibc 2.34 or later.
class SharedObject {
 public:
  explicit SharedObject(const std::string& path) : path_(path) {
    Lookup lookup;
    if (uv_dlopen(path.c_str(), &lookup) != 0) {
      throw CodedError("ERR_NO_LIBRARY", uv_dlerror(&lookup));
    }
    handle_ = lookup.handle;
  }

  // Converts to the pointer type of the table member that it initialises.
  struct Symbol {
    void* address;
    template <typename T>
    operator T*() const {
      return reinterpret_cast<T*>(address);
    }
  };

  Symbol Optional(const char* name) const {
    Lookup lookup(handle_);
    void* address = nullptr;
    uv_dlsym(&lookup, name, &address);
    return {address};
  }

  Symbol Required(const char* name) const {
    Symbol symbol = Optional(name);
    if (!symbol.address) throw CodedError("ERR_NO_LIBRARY", path_ + " has no " + name);
    return symbol;
  }

 private:
  // Frees libuv's error message and leaves the library open.
  struct Lookup : uv_lib_t {
    explicit Lookup(void* library = nullptr) : uv_lib_t{library, nullptr} {}
    ~Lookup() {
      handle = nullptr;
      uv_dlclose(this);
    }
  };

  std::string path_;
  void* handle_;
};
