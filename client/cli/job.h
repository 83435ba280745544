// What surrounds any one job: its time limit, Ctrl-C, and what standard error shows of it.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <utility>
#include <variant>

#include "certlat/client.h"
#include "client/cli/settings.h"
#include "client/oracles/problem.h"

namespace certlat::cli {

class Job {
 public:
  /// Starts the clock. Read standard input first, since Ctrl-C no longer ends a blocked read.
  explicit Job(const Settings& settings);
  ~Job();

  [[nodiscard]] const Settings& settings() const { return settings_; }

  /// For work on this side, such as an oracle command. It stops on Ctrl-C and at the time limit.
  [[nodiscard]] std::stop_token stop() const { return stop_.get_token(); }

  /// As oracles::read_problem, under stop().
  [[nodiscard]] oracles::Problem read_problem(oracles::ProblemText text) const;

  /// What is left of the limits, and the callbacks that show progress.
  [[nodiscard]] JobControl control() const;

  /// Shows the trace and returns the answer, or throws Error with the witness in the terms of
  /// `problem`.
  template <class Answer>
  Answer require(Outcome<Answer> outcome, const oracles::Problem* problem = nullptr) const {
    if (auto* failure = std::get_if<Failure>(&outcome)) fail(std::move(*failure), problem);
    if constexpr (requires(Answer answer) { answer.trace; }) show(std::get<Answer>(outcome).trace);
    return std::get<Answer>(std::move(outcome));
  }

  /// Writes a line of the summary, unless --quiet.
  void tell(const std::string& line) const;

 private:
  using Clock = std::chrono::steady_clock;

  [[noreturn]] void fail(Failure failure, const oracles::Problem* problem) const;
  void show(const Trace& trace) const;

  const Settings& settings_;
  std::optional<Clock::time_point> deadline_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> on_interruption_;
  std::jthread timer_;
};

}  // namespace certlat::cli
