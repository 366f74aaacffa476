#pragma once

#include <functional>
#include <memory>

// A second stack that runs in strict turns with its caller, so that a library call which wants
// a key can be parked while the event loop goes on. It lives as long as the process.
class Fiber {
 public:
  // `body` starts at the first Resume and must never return.
  explicit Fiber(std::function<void()> body);
  ~Fiber() = delete;

  // Runs the body until it yields.
  void Resume();
  // Called by the body: hands control back to Resume's caller.
  void Yield();

 private:
  struct State;
  State* state_;
};
