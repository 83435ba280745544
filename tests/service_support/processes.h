// Real programs on loopback. Each ends with its object, or with the thread that started it.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace certlat::testing {

/// Throws std::runtime_error, naming `what`, if `condition` does not come true within a minute.
void await(const std::string& what, const std::function<bool()>& condition);

std::string read_text(const std::filesystem::path& path);

struct ScratchFolder {
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::filesystem::path path;
};

class Process {
 public:
  /// Standard output and standard error go to `log`.
  Process(std::vector<std::string> command, const std::filesystem::path& log);
  Process(const Process&) = delete;
  ~Process();

  /// Sends `signal`, waits for the end, and returns the status as waitpid() gives it.
  int end(int signal);
  void send(int signal) const;
  [[nodiscard]] double resident_mebibytes() const;

 private:
  pid_t id_;
};

class Daemon {
 public:
  /// Starts certlatd, and waits until it serves.
  explicit Daemon(std::vector<std::string> flags = {});

  /// Starts it again on the same port, once it has ended.
  void restart();

  [[nodiscard]] std::string address() const { return "127.0.0.1:" + port_; }
  Process& process() { return *process_; }
  [[nodiscard]] std::string log() const { return read_text(folder_.path / "log"); }
  /// How often `text` stands in the log.
  [[nodiscard]] int count(const std::string& text) const;
  [[nodiscard]] bool has_job() const { return count("job started") > count("job ended"); }

 private:
  ScratchFolder folder_;
  std::vector<std::string> flags_;
  std::string port_ = "0";
  std::optional<Process> process_;
};

}  // namespace certlat::testing
