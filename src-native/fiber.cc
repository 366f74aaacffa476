#include "fiber.h"

#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <condition_variable>
#include <mutex>

#include "errors.h"

namespace {
// The usual size of a main thread's stack, which the libraries are written for.
constexpr size_t kStackBytes = 8 << 20;
}  // namespace

// A context switch is far cheaper than waking a thread, but only glibc maintains the calls for
// it, and AddressSanitizer cannot follow them.
#if defined(__GLIBC__) && !defined(READLINE_NATIVE_THREAD_FIBER)

#include <ucontext.h>

struct Fiber::State {
  std::function<void()> body;
  ucontext_t caller{}, own{};
};

Fiber::Fiber(std::function<void()> body) : state_(new State{std::move(body)}) {
  void* stack = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
  if (stack == MAP_FAILED || mprotect(stack, getpagesize(), PROT_NONE) != 0 ||
      getcontext(&state_->own) != 0) {
    throw CodedError("ERR_NO_LIBRARY", "no memory for the library's stack");
  }
  state_->own.uc_stack.ss_sp = stack;
  state_->own.uc_stack.ss_size = kStackBytes;
}

void Fiber::Resume() {
  // makecontext can pass only ints, so the first switch finds its body here.
  static State* starting = nullptr;
  if (starting != state_) {
    starting = state_;
    makecontext(
        &state_->own, [] { starting->body(); }, 0);
  }
  swapcontext(&state_->caller, &state_->own);
}

void Fiber::Yield() { swapcontext(&state_->own, &state_->caller); }

#else

struct Fiber::State {
  std::function<void()> body;
  std::mutex mutex{};
  std::condition_variable turn_changed{};
  bool fibers_turn = false;

  void Await(bool turn) {
    std::unique_lock<std::mutex> lock(mutex);
    turn_changed.wait(lock, [&] { return fibers_turn == turn; });
  }

  void Pass(bool turn) {
    {
      std::lock_guard<std::mutex> lock(mutex);
      fibers_turn = turn;
    }
    turn_changed.notify_one();
    Await(!turn);
  }
};

Fiber::Fiber(std::function<void()> body) : state_(new State{std::move(body)}) {
  auto run = [](void* argument) -> void* {
    auto* state = static_cast<State*>(argument);
    state->Await(true);
    state->body();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  // The thread keeps its creator's signal mask. On macOS sigprocmask sets the mask of every thread,
  // so a library that saved and restored a stricter one here would block signals for all of Node.
  pthread_t thread;
  int failure = pthread_create(&thread, &attributes, run, state_);
  pthread_attr_destroy(&attributes);
  if (failure) throw CodedError("ERR_NO_LIBRARY", "cannot start the library's thread");
}

void Fiber::Resume() { state_->Pass(true); }

void Fiber::Yield() { state_->Pass(false); }

#endif
