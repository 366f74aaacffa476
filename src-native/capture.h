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
  std::string Take();

 private:
  std::string bytes_;
  FILE* file_;
};

// GNU readline rings its bell and reports inputrc mistakes on C's stderr. While one of these
// exists they are captured as well; not on musl, whose stderr is a constant.
class StderrRedirect {
 public:
  explicit StderrRedirect(FILE* target);
  StderrRedirect(const StderrRedirect&) = delete;
  ~StderrRedirect();

 private:
  FILE* before_;
};
