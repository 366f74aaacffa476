#pragma once

#include <initializer_list>

struct Import {
  const char* name;
  const void* address;
};

// Rewrites the table through which one loaded library, the one that holds `inside`, reaches
// functions and variables. It gets `replacements` in place of the C library's, and its own
// definitions in place of those of another copy. No other code in the process is affected.
// A table that cannot be written is left as it is.
void RebindImports(const void* inside, std::initializer_list<Import> replacements);
