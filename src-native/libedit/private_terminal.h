#pragma once

#include <cstdio>

#include "api.h"

// libedit edits only on a terminal, and sets its modes. This class owns a pseudo-terminal for
// it, so that the user's terminal stays with Node.
class PrivateTerminal {
 public:
  PrivateTerminal();

  // Returns a new editor on this terminal, which writes its drawing and its errors to `output`.
  libedit::EditLine* OpenEditor(const libedit::Api& api, const char* name, FILE* output) const;

 private:
  FILE* file_;
};
