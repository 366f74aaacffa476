#include "capture.h"

#include <utility>

#include "errors.h"

namespace {

template <typename Result, typename Size>
Result Append(void* bytes, const char* data, Size size) {
  static_cast<std::string*>(bytes)->append(data, size);
  return size;
}

}  // namespace

Capture::Capture() {
#ifdef __APPLE__
  file_ = funopen(&bytes_, nullptr, Append<int, int>, nullptr, nullptr);
#else
  file_ = fopencookie(&bytes_, "w", {nullptr, Append<ssize_t, size_t>, nullptr, nullptr});
#endif
  if (!file_) throw CodedError("ERR_NO_LIBRARY", "no memory for the library's output");
}

std::string Capture::Take() {
  flockfile(file_);
  fflush(file_);
  std::string taken = std::exchange(bytes_, {});
  funlockfile(file_);
  return taken;
}
