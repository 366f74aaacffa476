#pragma once

#include "../library.h"
#include "api.h"
#include "private_terminal.h"

// Owns one libedit editor, and runs it one command at a time through its public interface.
class Libedit final : public Library {
 public:
  explicit Libedit(const libedit::Api& api) : api_(api) { instance_ = this; }

  // The bell is all that is kept of what libedit draws.
  std::string TakeOutput() override;
  LineState State() const override;
  bool Nested() const override { return keys_read_ > 0; }
  void Insert(const std::string& text) override;
  void Delete(size_t from, size_t to) override;
  void SetCursor(size_t index) override;
  void Reset(const std::string& name) override;
  void Parse(const std::string& line) override;

 private:
  void Begin() override;
  Stop Work() override;
  bool HasPendingCommand() const override { return Nested(); }
  std::optional<size_t> EndOfLine(char last) const override;
  bool NextKey(wchar_t* key);
  bool DiscardDrawing();

  libedit::Line& line() const { return *api_.el_wline(editor_); }
  std::wstring_view Text() const { return {line().buffer, size_t(line().end - line().buffer)}; }
  size_t Cursor() const { return line().cursor - line().buffer; }

  static inline Libedit* instance_;
  const libedit::Api api_;
  libedit::EditLine* editor_ = nullptr;
  const PrivateTerminal terminal_;
  std::string kept_output_;
  // How many keys the running command has read.
  int keys_read_ = 0;
  // The last command was the one that JavaScript binds its keys to.
  bool handed_over_ = false;
};
