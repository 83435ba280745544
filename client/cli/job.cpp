#include "client/cli/job.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "client/cli/console.h"
#include "client/cli/interrupt.h"
#include "client/cli/wording.h"

namespace certlat::cli {

Job::Job(const Settings& settings)
    : settings_(settings), on_interruption_(interruption(), [this] { stop_.request_stop(); }) {
  if (!settings.timeout) return;
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(*settings.timeout);
  timer_ = std::jthread([this](const std::stop_token& job_ended) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, job_ended, *deadline_, [] { return false; });
    if (!job_ended.stop_requested()) stop_.request_stop();
  });
}

Job::~Job() { show_progress(""); }

oracles::Problem Job::read_problem(oracles::ProblemText text) const {
  text.stop = stop();
  return oracles::read_problem(text);
}

JobControl Job::control() const {
  JobControl control{.stop = interruption(), .threads = settings_.threads};
  if (deadline_) control.timeout = std::max<Seconds>(*deadline_ - Clock::now(), Seconds(1e-6));
  if (settings_.quiet) return control;
  control.on_accuracy_request = [](int accuracy) {
    note("The server asks the oracle for accuracy " + std::to_string(accuracy) + ".");
  };
  control.on_retry = [](const std::string& why) { note("Sending the job again: " + why); };
  if (can_show_progress()) {
    control.on_progress = [](const Progress& progress) { show_progress(describe(progress)); };
  }
  return control;
}

void Job::tell(const std::string& line) const {
  if (!settings_.quiet) note(line);
}

void Job::fail(Failure failure, const oracles::Problem* problem) const {
  show(failure.trace);
  Error error(failure.message, failure.reason);
  // An oracle that we stopped looks to the server like one that failed.
  if (stop_.stop_requested() &&
      (failure.reason == Reason::kOracleFailed || failure.reason == Reason::kCancelled)) {
    error = stopped_error();
  }
  if (problem != nullptr) {
    if (const std::string advice = problem->advise(failure); !advice.empty()) {
      error.message += "\n" + advice;
    }
    if (!failure.witness.empty()) {
      IntegerMatrix vector(0, failure.witness.size());
      vector.append_row(failure.witness);
      const formats::TextMatrix shown = problem->show(vector, settings_.digits);
      error.witness.assign(shown.entries().begin(), shown.entries().end());
    }
  }
  error.trace = std::move(failure.trace);
  throw Error(std::move(error));
}

void Job::show(const Trace& trace) const {
  show_progress("");
  if (!trace.empty()) tell(describe(trace));
}

}  // namespace certlat::cli
