#pragma once

#include <cstdio>

// Keeps the library that holds `inside` from reaching out into the process. What it prints on C's
// stderr and stdout, such as the bell and complaints about an inputrc, goes to `output`, and it
// cannot change the locale, as GNU readline would for each line.
void Isolate(const void* inside, FILE* output);

// Node speaks UTF-8 whatever the environment says, so the libraries must as well. This sets
// LC_CTYPE unless it is UTF-8 already.
void UseUtf8Locale();
