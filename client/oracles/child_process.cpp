#include "client/oracles/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>

#include "client/formats/limits.h"

namespace certlat::oracles {
namespace {

using Clock = std::chrono::steady_clock;

[[noreturn]] void cannot_start(int error) {
  throw std::system_error(error, std::generic_category(), "cannot start a process");
}

// A process that leads its own group and writes to a pipe. It does not outlive this object.
class Child {
 public:
  Child() {
    if (pipe2(pipe_.data(), O_CLOEXEC) != 0) cannot_start(errno);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (pid_ > 0) {
      kill(-pid_, SIGKILL);
      while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
      }
    }
    for (const int end : pipe_) {
      if (end >= 0) close(end);
    }
  }

  [[nodiscard]] int write_end() const { return pipe_[1]; }

  ChildResult collect(pid_t pid, const std::stop_token& stop, Clock::time_point deadline) {
    using enum ChildResult::End;
    pid_ = pid;
    close(std::exchange(pipe_[1], -1));
    ChildResult result;
    int status = 0;
    // Its exit ends the output too, even if something that it left behind keeps the pipe open.
    while (true) {
      if (stop.stop_requested()) return {kStopped};
      if (Clock::now() > deadline) return {kTimedOut};
      if (result.output.size() > formats::kMaxBytes) return {kTooMuchOutput};
      if (read_more(result.output)) continue;
      if (pid_ < 0) break;
      const pid_t ended = waitpid(pid_, &status, WNOHANG);
      if (ended > 0 || (ended < 0 && errno != EINTR)) pid_ = -1;
    }
    result.end = WIFEXITED(status) ? kExited : kSignalled;
    result.code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    return result;
  }

 private:
  // Waits for a moment at most, and returns whether it is worth reading again at once.
  bool read_more(std::string& output) {
    if (pipe_[0] < 0) {
      std::this_thread::sleep_for(nap_);
      nap_ = std::min<std::chrono::microseconds>(2 * nap_, std::chrono::milliseconds(20));
      return false;
    }
    pollfd readable{pipe_[0], POLLIN, 0};
    const int ready = poll(&readable, 1, pid_ < 0 ? 0 : 20);
    if (ready <= 0) return ready < 0 && errno == EINTR;
    std::array<char, 1 << 16> block;
    const ssize_t count = read(pipe_[0], block.data(), block.size());
    if (count > 0) output.append(block.data(), count);
    if (count > 0 || (count < 0 && errno == EINTR)) return true;
    close(std::exchange(pipe_[0], -1));
    return false;
  }

  std::array<int, 2> pipe_{-1, -1};
  pid_t pid_ = -1;
  std::chrono::microseconds nap_{50};
};

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

}  // namespace

ChildResult run_command(const std::string& command, const std::stop_token& stop) {
  Child child;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, child.write_end(), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);

  // The command must not inherit the signals that we block or ignore.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  std::array<std::string, 3> words{"sh", "-c", command};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  pid_t pid = 0;
  const int error = posix_spawn(&pid, "/bin/sh", &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) cannot_start(error);
  return child.collect(pid, stop, Clock::time_point::max());
}

ChildResult run_forked(const std::function<std::string()>& work, const std::stop_token& stop,
                       std::chrono::milliseconds time_limit) {
  Child child;
  const pid_t pid = fork();
  if (pid < 0) cannot_start(errno);
  if (pid == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    try {
      _exit(write_all(child.write_end(), work()) ? 0 : 1);
    } catch (...) {
      _exit(1);
    }
  }
  setpgid(pid, pid);
  const std::chrono::milliseconds year = std::chrono::years(1);
  return child.collect(pid, stop, Clock::now() + std::min(time_limit, year));
}

}  // namespace certlat::oracles
