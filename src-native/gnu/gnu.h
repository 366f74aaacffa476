#pragma once

#include "../library.h"
#include "api.h"
#include "history.h"
#include "keymaps.h"
#include "vi_guards.h"

class Gnu final : public Library {
 public:
  explicit Gnu(const gnu::Api& api);

  LineState State() const override;
  bool Nested() const override;
  void Insert(const std::string& text) override;
  void Delete(size_t from, size_t to) override;
  void SetCursor(size_t index) override;
  void SetMark(size_t index);
  void ForgetTypedText();
  void SetPrompt(const std::string& prompt);
  void EnterViCommandMode() { api_.rl_vi_movement_mode(1, 'i'); }

  // Brings the screen up to date, or says that the line is not one the library can show.
  bool Draw(bool afresh, size_t most_bytes);
  int cursor_row() const { return cursor_row_; }
  void Resize(int rows, int columns) { api_.rl_set_screen_size(rows, columns); }
  void SetTerminal(const std::string& name);

  void Reset(const std::string& name) override;
  void Parse(const std::string& line) override;
  // Returns errno.
  int ReadInitFile(const std::string& path);
  void DefineCommand(int slot, const std::string& name) override;
  bool HasCommand(const std::string& name) const { return api_.rl_named_function(name.c_str()); }
  std::optional<std::string> Variable(const std::string& name) const;
  void DumpVariables();
  const char* version() const { return *api_.rl_library_version; }

  void ClearHistory() override { history_.Clear(); }
  void AppendHistory(std::string_view entries, char terminator) override {
    history_.Append(entries, terminator);
  }
  void DropHistory(size_t oldest) override { history_.Drop(oldest); }

 private:
  template <int kSlot>
  struct Slot {
    static int Call(int count, int key) { return instance_->RunCommand(kSlot, count, key); }
  };

  bool ReadLine() override;
  bool Unsettled() const override { return !Is(gnu::kReadingCommand); }
  std::optional<size_t> EndOfLine(char last) const override;
  int NextKey();
  void TidyAfterCommand();
  int KeyIsComing();
  bool InsertsItself(unsigned char key) const;
  void InsertText(const std::string& text);
  void InsertPlainRun();
  int RunCommand(int slot, int count, int key);
  gnu::Command* Original(gnu::Command* function) const;
  void NoteOutsideEdit();
  template <typename Change>
  void Configure(Change change);

  bool Is(unsigned flags) const { return *api_.rl_readline_state & flags; }
  std::string_view Text() const { return {*api_.rl_line_buffer, size_t(*api_.rl_end)}; }
  int Offset(size_t index) const;

  static Gnu* instance_;
  const gnu::Api api_;
  GnuKeymaps keymaps_{api_};
  GnuHistory history_{api_};
  GnuViGuards vi_guards_{api_};
  std::array<gnu::Command*, kCommandSlots> originals_{};
  std::string name_, terminal_, bell_style_ = "audible";
  int history_limit_ = -1;
  int last_key_ = 0;
  int cursor_row_ = 0;
  bool edited_ = false;
};
