#include "client/cli/interrupt.h"

#include <semaphore.h>

#include <atomic>
#include <csignal>
#include <thread>

namespace certlat::cli {
namespace {

std::atomic<int> caught_signal = 0;
sem_t signalled;  // A handler may post a semaphore, but may not run stop callbacks.

void on_signal(int number) {
  caught_signal = number;
  sem_post(&signalled);
}

std::stop_token watch_signals() {
  sem_init(&signalled, 0, 0);
  std::stop_source source;
  std::thread([source]() mutable {
    while (sem_wait(&signalled) != 0) continue;
    source.request_stop();
  }).detach();
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action.sa_handler = on_signal;
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(number, &action, nullptr);
  }
  return source.get_token();
}

}  // namespace

std::stop_token interruption() {
  static const std::stop_token token = watch_signals();
  return token;
}

void pass_on_interruption() {
  if (caught_signal != 0) std::raise(caught_signal);
}

}  // namespace certlat::cli
