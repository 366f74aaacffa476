// A model of macOS, to preload on Linux: sigprocmask changes the mask of every thread, and gives
// back the old mask of the caller. pthread_sigmask still changes only the caller's.
// With SPARE_MAIN_THREADS_CALLS set to 1, a call on the main thread changes only its own mask.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

// Only a thread can change its own mask here, so this signal asks it to. It is never blocked.
#define REQUEST (SIGRTMAX - 3)

static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
static int requested_how;
static sigset_t requested_set;
static atomic_int answered;

int pthread_sigmask(int how, const sigset_t* set, sigset_t* old) {
  static int (*real)(int, const sigset_t*, sigset_t*);
  if (!real) real = dlsym(RTLD_NEXT, "pthread_sigmask");
  if (!set) return real(how, NULL, old);
  sigset_t allowed = *set;
  sigdelset(&allowed, REQUEST);
  return real(how, &allowed, old);
}

// The kernel takes the thread's mask from the context when the handler returns.
static void Answer(int request, siginfo_t* info, void* context) {
  (void)info;
  sigset_t* mask = &((ucontext_t*)context)->uc_sigmask;
  for (int number = 1; number < NSIG; number++) {
    if (number == request) continue;
    if (sigismember(&requested_set, number) != 1) {
      if (requested_how == SIG_SETMASK) sigdelset(mask, number);
    } else if (requested_how == SIG_UNBLOCK) {
      sigdelset(mask, number);
    } else {
      sigaddset(mask, number);
    }
  }
  answered = 1;
}

static int Send(int thread, int number) {
  return syscall(SYS_tgkill, getpid(), thread, number) == 0;
}

static void ChangeOtherThreads(int how, const sigset_t* set) {
  pthread_mutex_lock(&one_at_a_time);
  requested_how = how;
  requested_set = *set;
  struct sigaction action = {.sa_sigaction = Answer, .sa_flags = SA_SIGINFO | SA_RESTART};
  sigaction(REQUEST, &action, NULL);
  DIR* threads = opendir("/proc/self/task");
  if (!threads) abort();
  for (struct dirent* entry; (entry = readdir(threads));) {
    const int thread = atoi(entry->d_name);
    if (thread == 0 || thread == syscall(SYS_gettid)) continue;
    answered = 0;
    Send(thread, REQUEST);
    // A thread may end before it answers.
    while (!answered && Send(thread, 0)) sched_yield();
  }
  closedir(threads);
  pthread_mutex_unlock(&one_at_a_time);
}

int sigprocmask(int how, const sigset_t* set, sigset_t* old) {
  const int before = errno;
  const int spared = SPARE_MAIN_THREADS_CALLS && syscall(SYS_gettid) == getpid();
  if (set && !spared) ChangeOtherThreads(how, set);
  const int failure = pthread_sigmask(how, set, old);
  errno = failure ? failure : before;
  return failure ? -1 : 0;
}
