#pragma once

#include <array>

#include "../library.h"
#include "api.h"
#include "backports.h"
#include "completion.h"
#include "guards.h"
#include "history.h"
#include "keymaps.h"
#include "slots.h"

// Owns GNU readline's global state. callback.cc handles the keys, commands.cc the commands that
// JavaScript defines, and gnu.cc the line and the settings.
class Gnu final : public Library {
 public:
  explicit Gnu(const gnu::Api& api);

  LineState State() const override;
  bool Nested() const override;
  void Insert(const std::string& text) override;
  void Delete(size_t from, size_t to) override;
  void SetCursor(size_t index) override;
  // An active mark shows the region as selected until the next key.
  void SetMark(size_t index, bool active);
  void ForgetTypedText();
  void SetPrompt(const std::string& prompt) { api_.rl_set_prompt(prompt.c_str()); }
  void AddKill(const std::string& text, bool backward);
  JsText NewestKill();
  void GroupUndo(bool begins) { (begins ? api_.rl_begin_undo_group : api_.rl_end_undo_group)(); }
  // Returns whether there was anything to undo.
  bool Undo() { return *api_.rl_undo_list && (api_.rl_do_undo(), true); }
  bool InViCommandMode() const;
  void SetViCommandMode(bool on);
  int ViSlotOf(unsigned char key) const;
  GnuCompletion& completion() { return completion_; }

  // Draws the line into the output. Returns false if the library cannot draw this line correctly.
  bool Draw(bool afresh, size_t most_bytes);
  int cursor_row() const { return cursor_row_; }
  void Resize(int rows, int columns) { api_.rl_set_screen_size(rows, columns); }
  void SetTerminal(const std::string& name);

  void Reset(const std::string& name) override;
  void Parse(const std::string& line) override;
  // Returns 0, or errno if the file cannot be read.
  int ReadInitFile(const std::string& path);
  void DefineCommand(int slot, const std::string& name);
  bool HasCommand(const std::string& name) const { return api_.rl_named_function(name.c_str()); }
  bool IsBound(std::string_view keys) const { return keymaps_.IsBound(keys); }
  std::optional<std::string> Variable(const std::string& name) const;
  void DumpVariables() { api_.rl_variable_dumper(1); }
  const char* version() const { return *api_.rl_library_version; }

  void ClearHistory(int first_number) { history_.Clear(first_number); }
  void AppendHistory(std::string_view entries, char terminator) {
    history_.Append(entries, terminator);
  }
  void RemoveHistory(int index, bool keeps_numbers) { history_.Remove(index, keeps_numbers); }

 private:
  template <int kSlot>
  struct Slot {
    static int Call(int count, int key) { return instance_->RunCommand(kSlot, count, key); }
  };

  void Begin() override;
  Stop Work() override;
  void OnLine(char* line);
  void FreeLineState();
  std::optional<Stop> BetweenCommands();
  int NextKey();
  std::optional<int> KeyToAbort();
  int KeyIsComing();
  bool AwaitKey(int timeout_ms);
  void OnRedisplay();
  void AfterCommand();
  void TidyAfterCommand();
  void RepairLength();
  bool InsertsItself(unsigned char key) const;
  void InsertPlainRun();
  int RunCommand(int slot, int count, int key);
  bool NeedsTextCommands();
  std::optional<std::string> AskAboutCommand(Request request);
  int RunOriginal(int slot, int count, int key);
  std::optional<wchar_t> ReadKey();
  void SetRuboutUnwrapped(bool unwrapped);
  template <typename Action>
  void WithTemporaryEdit(Action work);

  bool HasPendingCommand() const override { return in_call_ && !Is(gnu::kReadingCommand); }
  std::optional<size_t> EndOfLine(char last) const override;
  void InsertText(const std::string& text);
  gnu::Command* Original(gnu::Command* function) const;
  void NoteOutsideEdit();
  template <typename Change>
  void Configure(Change change);

  bool Is(unsigned flags) const { return *api_.rl_readline_state & flags; }
  std::string_view Text() const { return {*api_.rl_line_buffer, size_t(*api_.rl_end)}; }
  int Offset(size_t index) const;

  static inline Gnu* instance_;
  const gnu::Api api_;
  GnuKeymaps keymaps_{api_};
  GnuHistory history_{api_};
  GnuGuards guards_{api_};
  GnuBackports backports_{api_};
  GnuCompletion completion_;
  std::array<gnu::Command*, kSlots> originals_{};
  std::string name_, terminal_, bell_style_ = "audible";
  int history_limit_ = -1;
  int cursor_row_ = 0;

  // This is how the last line ended. It is empty during a line, and before the first.
  std::optional<Stop> ending_;
  // rl_callback_read_char has not yet returned.
  bool in_call_ = false;
  // rl_callback_read_char has just been called, and its first key is waiting.
  bool key_is_due_ = false;
  // The running command has asked for more than its first key.
  bool read_ahead_ = false;
  int last_key_ = 0;
  // The library's command that JavaScript chose for the running one.
  gnu::Command* next_command_ = nullptr;
  // The cursor's true place while it visits a matching bracket.
  std::optional<int> after_bracket_;
  // This is the wrapper of rl_rubout, saved while a search runs.
  gnu::Command* rubout_wrapper_ = nullptr;
  // A wrapped command of the library is running, and may run others.
  bool in_original_ = false;
  bool needs_text_commands_ = false;
  bool on_empty_last_line_ = false;
  bool has_killed_ = false;
  bool edited_ = false;
  bool pasted_ = false;
};
