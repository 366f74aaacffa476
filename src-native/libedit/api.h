#pragma once

#include <cstdio>
#include <cwchar>
#include <type_traits>

#include "../shared_object.h"

// The part of libedit's own wide-character interface that the addon uses. Its readline emulation
// is quadratic and writes through a stale pointer once a line passes 1 KB.
namespace libedit {

struct EditLine;
struct Tokenizer;

// This is LineInfoW, which points into libedit's buffer.
struct Line {
  wchar_t *buffer, *cursor, *end;
};

enum Setting {
  kPrompt = 0,
  kAddFunction = 9,
  kEditMode = 11,
  kGetChar = 13,
  kUnbuffered = 15,
  kStream = 19
};
enum Outcome : unsigned char { kDone = 0 };

#define LIBEDIT_SYMBOL(name, ...) std::add_pointer_t<__VA_ARGS__> name = object.Required(#name)

struct Api {
  SharedObject object;

  LIBEDIT_SYMBOL(el_init, EditLine *(const char *, FILE *, FILE *, FILE *));
  LIBEDIT_SYMBOL(el_end, void(EditLine *));
  LIBEDIT_SYMBOL(el_wset, int(EditLine *, int, ...));
  LIBEDIT_SYMBOL(el_wgets, const wchar_t *(EditLine *, int *));
  LIBEDIT_SYMBOL(el_wline, Line *(EditLine *));
  LIBEDIT_SYMBOL(el_winsertstr, int(EditLine *, const wchar_t *));
  LIBEDIT_SYMBOL(el_wparse, int(EditLine *, int, const wchar_t **));
  LIBEDIT_SYMBOL(tok_winit, Tokenizer *(const wchar_t *));
  LIBEDIT_SYMBOL(tok_wstr, int(Tokenizer *, const wchar_t *, int *, const wchar_t ***));
  LIBEDIT_SYMBOL(tok_wend, void(Tokenizer *));
};

#undef LIBEDIT_SYMBOL

}  // namespace libedit
