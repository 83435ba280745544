#include "server/monitor/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <stdexcept>

#include "server/jobs/machine.h"

namespace certlat::server {
namespace {

/// Gauges that are read at the moment of each scrape.
class LoadGauges final : public prometheus::Collectable {
 public:
  explicit LoadGauges(const Engine& engine) : engine_(engine) {}

  [[nodiscard]] std::vector<prometheus::MetricFamily> Collect() const override {
    prometheus::Registry registry;
    const auto gauge = [&registry](const char* name, const char* help, auto value) {
      prometheus::BuildGauge().Name(name).Help(help).Register(registry).Add({}).Set(
          static_cast<double>(value));
    };
    const Scheduler::Load load = engine_.scheduler.load();
    gauge("certlat_jobs", "Jobs admitted and not ended.", load.jobs);
    gauge("certlat_jobs_waiting", "Jobs that wait for a thread.", load.waiting);
    gauge("certlat_threads_busy", "Threads that compute.", load.busy_threads);
    gauge("certlat_threads", "Threads that may compute.", engine_.limits.threads);
    gauge("certlat_memory_reserved_bytes", "The jobs' estimates.", engine_.memory.reserved());
    gauge("certlat_memory_limit_bytes", "The most that jobs may reserve.",
          engine_.limits.max_memory_bytes);
    gauge("process_resident_memory_bytes", "Resident memory.", resident_bytes());
    return registry.Collect();
  }

 private:
  const Engine& engine_;
};

}  // namespace

struct Metrics::State {
  prometheus::Family<prometheus::Counter>& counters(const char* name, const char* help) const {
    return prometheus::BuildCounter().Name(name).Help(help).Register(*registry);
  }

  std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
  prometheus::Family<prometheus::Counter>& jobs =
      counters("certlat_jobs_total", "Jobs ended, by task and outcome.");
  prometheus::Counter& oracle_requests =
      counters("certlat_oracle_requests_total", "Accuracy requests sent.").Add({});
  prometheus::Counter& refusals =
      counters("certlat_refused_calls_total", "Calls with a missing or wrong credential.").Add({});
  prometheus::Histogram& seconds =
      prometheus::BuildHistogram()
          .Name("certlat_job_seconds")
          .Help("The time from a job's call to its end.")
          .Register(*registry)
          .Add({}, prometheus::Histogram::BucketBoundaries{0.001, 0.01, 0.1, 1, 10, 100, 1e3, 1e4});
  std::shared_ptr<LoadGauges> gauges;
  std::unique_ptr<prometheus::Exposer> exposer;
};

Metrics::Metrics(const Engine& engine, const std::string& address)
    : state_(std::make_unique<State>()) {
  if (address.empty()) return;
  try {
    state_->exposer = std::make_unique<prometheus::Exposer>(address);
  } catch (const std::exception&) {
    throw std::runtime_error("cannot serve metrics on " + address +
                             ": it is in use, or is not ADDRESS:PORT on this machine");
  }
  state_->gauges = std::make_shared<LoadGauges>(engine);
  state_->exposer->RegisterCollectable(state_->registry);
  state_->exposer->RegisterCollectable(state_->gauges);
}

Metrics::~Metrics() = default;

int Metrics::port() const {
  return state_->exposer ? state_->exposer->GetListeningPorts().at(0) : 0;
}

void Metrics::count_job(const std::string& task, const std::string& outcome, Seconds duration) {
  state_->jobs.Add({{"task", task}, {"outcome", outcome}}).Increment();
  state_->seconds.Observe(duration.count());
}

void Metrics::count_oracle_request() { state_->oracle_requests.Increment(); }

void Metrics::count_refusal() { state_->refusals.Increment(); }

}  // namespace certlat::server
