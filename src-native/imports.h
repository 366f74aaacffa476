#pragma once

#include <initializer_list>

struct Import {
  const char* name;
  const void* address;
};

// Rewrites the import table of the loaded library that contains the address `inside`. That library
// then uses `replacements` instead of the C library's symbols, and its own definitions instead of
// another copy's. No other code is affected. A table that cannot be written is left as it is.
void RebindImports(const void* inside, std::initializer_list<Import> replacements);
