#include "isolation.h"

#include <langinfo.h>

#include <clocale>
#include <cstdarg>
#include <cstring>

#include "imports.h"

namespace {

FILE* stream;

int Print(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = vfprintf(stream, format, arguments);
  va_end(arguments);
  return length;
}

// A build with _FORTIFY_SOURCE calls this in place of printf.
int PrintChecked(int, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = vfprintf(stream, format, arguments);
  va_end(arguments);
  return length;
}

const char* KeepLocale(int, const char*) { return "C.UTF-8"; }

bool IsUtf8() { return strcmp(nl_langinfo(CODESET), "UTF-8") == 0; }

}  // namespace

void Isolate(const void* inside, FILE* output) {
  stream = output;
  UseUtf8Locale();
  RebindImports(inside, {{"stderr", &stream},
                         {"stdout", &stream},
                         {"printf", reinterpret_cast<void*>(Print)},
                         {"__printf_chk", reinterpret_cast<void*>(PrintChecked)},
                         {"setlocale", reinterpret_cast<void*>(KeepLocale)}});
}

void UseUtf8Locale() {
  for (const char* name : {"", "C.UTF-8", "en_US.UTF-8", "UTF-8"}) {
    if (!IsUtf8()) setlocale(LC_CTYPE, name);
  }
}
