#include "server/rpc/worker_pool.h"

#include <utility>

namespace certlat::server {

void WorkerPool::run(std::function<void()> work) {
  {
    const std::lock_guard lock(mutex_);
    if (idle_ == 0) {
      threads_.emplace_back([this](const std::stop_token& stop) { serve(stop); });
    } else {
      --idle_;
    }
    pending_.push_back(std::move(work));
  }
  wake_.notify_one();
}

void WorkerPool::serve(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [this] { return !pending_.empty(); })) {
    std::function<void()> work = std::move(pending_.front());
    pending_.pop_front();
    lock.unlock();
    std::exchange(work, nullptr)();
    lock.lock();
    ++idle_;
  }
}

}  // namespace certlat::server
