#pragma once

#include <cstdio>

// Isolates GNU readline, found by the address `inside`, from the process. On ELF systems, what it
// prints on C's stderr and stdout, such as the bell and inputrc errors, goes to `output`, and its
// call of setlocale for each line does nothing.
void Isolate(const void* inside, FILE* output);

// Sets LC_CTYPE to UTF-8 unless it is already. Node uses UTF-8 whatever the environment says, so
// the libraries must as well.
void UseUtf8Locale();
