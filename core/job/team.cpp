#include "core/job/team.h"

#include <algorithm>
#include <chrono>
#include <system_error>
#include <utility>

namespace certlat::core {
namespace {

constexpr double kLeastParallelCost = 60e3;

/// Loops come in bursts, and waking a thread costs more than a short wait for the next one.
template <class Condition>
void wait_briefly(Condition condition) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (!condition() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

}  // namespace

void Team::for_each(std::size_t count, double cost, const Body& body) {
  int borrowed = 0;
  if (count > 1 && threads_ > 1 && cost >= kLeastParallelCost && body_ == nullptr) {
    borrowed = static_cast<int>(std::min(count, static_cast<std::size_t>(threads_))) - 1;
    if (budget_ != nullptr) borrowed = budget_->borrow(borrowed);
  }
  if (borrowed == 0) {
    for (std::size_t i = 0; i < count; ++i) body(i);
    return;
  }
  try {
    while (std::ssize(helpers_) < borrowed) {
      helpers_.emplace_back([this](const std::stop_token& stop) { serve(stop); });
    }
  } catch (const std::system_error&) {
    threads_ = static_cast<int>(helpers_.size()) + 1;  // The system has no more to give.
  }

  std::unique_lock lock(mutex_);
  body_ = &body;
  count_ = count;
  next_ = 0;
  openings_ = borrowed;
  lock.unlock();
  wake_.notify_all();
  work();

  lock.lock();
  openings_ = 0;
  lock.unlock();
  wait_briefly([this] { return helping_ == 0; });
  lock.lock();
  wake_.wait(lock, [this] { return helping_ == 0; });
  body_ = nullptr;
  if (budget_ != nullptr) budget_->give_back(borrowed);
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Team::serve(const std::stop_token& stop) {
  while (true) {
    wait_briefly([&] { return openings_ > 0 || stop.stop_requested(); });
    std::unique_lock lock(mutex_);
    if (!wake_.wait(lock, stop, [this] { return openings_ > 0; })) return;
    --openings_;
    ++helping_;
    lock.unlock();
    work();
    lock.lock();
    --helping_;
    lock.unlock();
    wake_.notify_all();
  }
}

void Team::work() {
  try {
    for (std::size_t i = next_++; i < count_; i = next_++) (*body_.load())(i);
  } catch (...) {
    next_ = count_;
    const std::lock_guard lock(mutex_);
    if (!error_) error_ = std::current_exception();
  }
}

}  // namespace certlat::core
