#pragma once

#include <cstdio>

#include "api.h"

// libedit edits only on a terminal, and sets its modes. It gets one of its own to play with, of a
// single row: with more, its picture of the screen can be overrun by a long line.
class PrivateTerminal {
 public:
  PrivateTerminal();

  // A new editor on this terminal, which draws and complains to `output`.
  libedit::EditLine* OpenEditor(const libedit::Api& api, const char* name, FILE* output) const;

 private:
  FILE* file_;
};
