#pragma once

#include <functional>

// Owns a second stack that runs in strict turns with its caller, so that a library call can be
// parked while it waits for a key and the event loop goes on. It lives as long as the process.
class Fiber {
 public:
  // `body` starts at the first Resume and must never return.
  explicit Fiber(std::function<void()> body);
  ~Fiber() = delete;

  // Runs the body until it yields.
  void Resume();
  // Returns control to Resume's caller. Only the body may call this.
  void Yield();

 private:
  struct State;
  State* state_;
};
