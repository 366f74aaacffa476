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

struct Line {
  wchar_t *buffer, *cursor, *end;
  // Where the buffer ends. libedit's header leaves it out, but every version has it here.
  const wchar_t* limit;
};

struct HistoryEvent {
  int number;
  const wchar_t* text;
};

enum Setting {
  kPrompt = 0,
  kTerminalCapability = 6,
  kAddFunction = 9,
  kHistory = 10,
  kEditMode = 11,
  kGetChar = 13,
  kClientData = 14,
  kStream = 19
};
enum Outcome : unsigned char { kDone = 0, kNewline = 1, kKeepArgument = 3, kCursorMoved = 5 };
enum HistoryMove { kFirst = 3, kLast = 4, kPrevious = 5, kNext = 6 };

#define LIBEDIT_SYMBOL(name, ...) std::add_pointer_t<__VA_ARGS__> name = object.Required(#name)

struct Api {
  SharedObject object;

  LIBEDIT_SYMBOL(el_init, EditLine*(const char*, FILE*, FILE*, FILE*));
  LIBEDIT_SYMBOL(el_end, void(EditLine*));
  LIBEDIT_SYMBOL(el_wset, int(EditLine*, int, ...));
  LIBEDIT_SYMBOL(el_wgets, const wchar_t*(EditLine*, int*));
  LIBEDIT_SYMBOL(el_wgetc, int(EditLine*, wchar_t*));
  LIBEDIT_SYMBOL(el_wpush, void(EditLine*, const wchar_t*));
  LIBEDIT_SYMBOL(el_wline, Line*(EditLine*));
  LIBEDIT_SYMBOL(el_winsertstr, int(EditLine*, const wchar_t*));
  LIBEDIT_SYMBOL(el_wparse, int(EditLine*, int, const wchar_t**));
  LIBEDIT_SYMBOL(tok_winit, Tokenizer*(const wchar_t*));
  LIBEDIT_SYMBOL(tok_wstr, int(Tokenizer*, const wchar_t*, int*, const wchar_t***));
  LIBEDIT_SYMBOL(tok_wend, void(Tokenizer*));
};

#undef LIBEDIT_SYMBOL

}  // namespace libedit
