#pragma once

#include <optional>
#include <string>

#include "api.h"

// An editor's table of commands, its keymaps and its count. No call of libedit leads to them, so
// they are looked for in the editor, by their shape. If they are not found, the table is empty.
class CommandTable {
 public:
  using Function = unsigned char (*)(libedit::EditLine*, wint_t key);

  CommandTable() = default;
  // `newest` is the command that was added last, and no key may have been read yet.
  CommandTable(const libedit::Api& api, libedit::EditLine* editor, Function newest);

  // Puts `function` in the place of a command of libedit's, and returns that.
  Function Replace(const std::wstring& name, Function function);
  // Runs a command as if its key had been pressed, which vi's . then remembers.
  void Run(const std::wstring& name) const;
  Function ViCommandFor(unsigned char key) const;
  bool InViCommandMode() const {
    return maps_ && maps_->is_vi && maps_->current == maps_->vi_command;
  }
  std::optional<int> TypedCount() const;

 private:
  struct Name {
    const wchar_t* text;
    int index;
    const wchar_t* description;
  };
  struct Maps {
    const unsigned char *vi_command, *main, *current, *defaults[3];
    int is_vi;
    Name* names;
    Function* functions;
    int size;
  };
  struct State {
    int input_mode, has_count, count, meta_next;
    unsigned char last_command, this_command;
  };

  static bool LooksRight(const Maps& maps);
  std::optional<int> IndexOf(const std::wstring& name) const;

  libedit::EditLine* editor_ = nullptr;
  Maps* maps_ = nullptr;
  State* state_ = nullptr;
};
