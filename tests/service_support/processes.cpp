#include "tests/service_support/processes.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>
#include <utility>

namespace certlat::testing {

void await(const std::string& what, const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) throw std::runtime_error("no sign of " + what);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

std::string read_text(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "certlat-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

Process::Process(std::vector<std::string> command, const std::filesystem::path& log) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  id_ = fork();
  if (id_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    execv(arguments[0], arguments.data());
    _exit(127);
  }
  close(output);
  if (id_ < 0) throw std::runtime_error("cannot start " + command[0]);
}

Process::~Process() { end(SIGKILL); }

void Process::send(int signal) const {
  if (id_ > 0) kill(id_, signal);
}

int Process::end(int signal) {
  int status = 0;
  send(signal);
  if (id_ > 0) waitpid(std::exchange(id_, 0), &status, 0);
  return status;
}

double Process::resident_mebibytes() const {
  double pages = 0;
  std::ifstream("/proc/" + std::to_string(id_) + "/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

Daemon::Daemon(std::vector<std::string> flags) : flags_(std::move(flags)) {
  unsetenv("CERTLAT_TOKEN");
  restart();
}

void Daemon::restart() {
  const std::filesystem::path port_file = folder_.path / "port";
  std::filesystem::remove(port_file);
  std::vector<std::string> command{CERTLATD_PATH, "--listen", address(), "--port-file", port_file};
  command.insert(command.end(), flags_.begin(), flags_.end());
  process_.emplace(command, folder_.path / "log");
  await("certlatd", [&] { return std::filesystem::exists(port_file); });
  std::ifstream(port_file) >> port_;
}

int Daemon::count(const std::string& text) const {
  const std::string lines = log();
  int found = 0;
  for (std::size_t at = lines.find(text); at != lines.npos; at = lines.find(text, at + 1)) ++found;
  return found;
}

}  // namespace certlat::testing
