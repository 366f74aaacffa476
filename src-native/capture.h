#pragma once

#include <cstdio>
#include <string>

// A C stream whose bytes collect in memory, so that Node decides where they go.
class Capture {
 public:
  Capture();
  Capture(const Capture&) = delete;
  ~Capture() { fclose(file_); }

  FILE* file() const { return file_; }
  bool Empty() { return fflush(file_), bytes_.empty(); }
  std::string Take();

 private:
  std::string bytes_;
  FILE* file_;
};

// GNU readline rings its bell and reports inputrc mistakes on C's stderr, and one command prints to
// stdout. While one of these exists they are captured; not on musl, where the two are constants.
class StdioRedirect {
 public:
  enum Stream { kStdout, kStderr };
  StdioRedirect(Stream stream, FILE* target) : stream_(stream), before_(Exchange(target)) {}
  StdioRedirect(const StdioRedirect&) = delete;
  ~StdioRedirect() { Exchange(before_); }

 private:
  FILE* Exchange(FILE* target) const;

  Stream stream_;
  FILE* before_;
};
