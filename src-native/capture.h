#pragma once

#include <cstdio>
#include <string>

// Owns a C stream that writes to memory, so that Node decides where the bytes go.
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
