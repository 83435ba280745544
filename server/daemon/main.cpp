#include <malloc.h>
#include <pthread.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <thread>

#include "server/daemon/flags.h"
#include "server/jobs/machine.h"
#include "server/rpc/server.h"

namespace certlat::server {
namespace {

/// Blocks them here, and so in every later thread, for sigwait().
sigset_t block_stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

/// Each job has a thread, and most of them wait. With glibc's defaults, their stacks would use up a
/// capped address space, and their arenas would scatter freed memory.
void economize_on_threads() {
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, static_cast<int>(usable_processors()) + 2);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 2 << 20);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
#endif
}

/// A reader sees the whole number or no file.
void write_port_file(const std::string& path, int port) {
  const std::string partial = path + ".partial";
  std::error_code error;
  const bool written = static_cast<bool>(std::ofstream(partial) << port << std::endl);
  if (written) std::filesystem::rename(partial, path, error);
  if (written && !error) return;
  std::filesystem::remove(partial, error);
  throw std::runtime_error("cannot write the port to " + path);
}

void serve(const DaemonOptions& options) {
  const sigset_t signals = block_stop_signals();
  std::signal(SIGPIPE, SIG_IGN);
  economize_on_threads();
  Server server(options.settings);
  if (!options.port_file.empty()) write_port_file(options.port_file, server.port());
  std::cout << "listening on " << server.address() << std::endl;

  int received = 0;
  sigwait(&signals, &received);
  std::stop_source hurry;
  const std::jthread second_signal([&](const std::stop_token& done) {
    const timespec poll{.tv_nsec = 50'000'000};
    while (!done.stop_requested()) {
      if (sigtimedwait(&signals, nullptr, &poll) > 0) hurry.request_stop();
    }
  });
  server.stop(hurry.get_token());
}

}  // namespace
}  // namespace certlat::server

int main(int argc, char** argv) {
  using namespace certlat::server;
  try {
    const auto parsed = parse_flags(argc, argv);
    if (const int* status = std::get_if<int>(&parsed)) return *status;
    const auto& options = std::get<DaemonOptions>(parsed);
    configure_log(options.log_level);
    serve(options);
    return 0;
  } catch (const std::exception& error) {
    configure_log(LogLevel::kError);
    log(LogLevel::kError, "cannot serve", {{"message", error.what()}});
    return kUsageStatus;
  }
}
