#include "shortcuts.h"

#include <regex.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>

#include "../imports.h"

namespace {

// A search compiles its pattern afresh for each entry of the history, and uses one at a time.
struct {
  std::optional<std::string> pattern, literal;
  regex_t compiled;
  int error = 1;
} last;

int Compile(regex_t*, const char* pattern, int flags) {
  if (last.pattern == pattern) return last.error;
  if (last.error == 0) regfree(&last.compiled);
  last.pattern = pattern;
  std::string_view text = pattern;
  if (text.substr(0, 2) == ".*") text.remove_prefix(2);
  if (text.size() >= 2 && text.substr(text.size() - 2) == ".*") text.remove_suffix(2);
  last.literal.reset();
  if (flags == 0 && text.find_first_of("\\.[*^$") == text.npos) last.literal = text;
  return last.error = regcomp(&last.compiled, pattern, flags);
}

int Execute(const regex_t*, const char* text, size_t count, regmatch_t* matches, int flags) {
  if (last.literal && count == 0) return strstr(text, last.literal->c_str()) ? 0 : REG_NOMATCH;
  return regexec(&last.compiled, text, count, matches, flags);
}

void Free(regex_t*) {}

// As the line grows, libedit clears five buffers of its size, and touches few of their pages again.
void* Fill(void* start, int byte, size_t length) {
#ifdef __linux__
  if (byte == 0 && length >= (1 << 18)) {
    const size_t page = sysconf(_SC_PAGESIZE);
    char* bytes = static_cast<char*>(start);
    const size_t head = -reinterpret_cast<uintptr_t>(start) % page,
                 body = (length - head) / page * page;
    if (madvise(bytes + head, body, MADV_DONTNEED) == 0) {
      memset(bytes + head + body, 0, length - head - body);
      length = head;
    }
  }
#endif
  return memset(start, byte, length);
}

}  // namespace

void InstallShortcuts(const void* inside) {
  RebindImports(inside, {{"regcomp", reinterpret_cast<void*>(Compile)},
                         {"regexec", reinterpret_cast<void*>(Execute)},
                         {"regfree", reinterpret_cast<void*>(Free)},
                         {"memset", reinterpret_cast<void*>(Fill)}});
}
