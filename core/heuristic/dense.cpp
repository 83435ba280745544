#include "core/heuristic/dense.h"

#include <algorithm>
#include <array>

namespace certlat::core::heuristic {
namespace {

constexpr double kNanosecondsPerProduct = 0.025;

std::size_t pieces(std::size_t size, std::size_t piece) { return (size + piece - 1) / piece; }

}  // namespace

void Dense::reset(std::size_t rows, std::size_t columns) {
  rows_ = rows;
  columns_ = columns;
  // An odd number of cache lines keeps a column from falling into a few cache sets.
  stride_ = padded(columns) | kPadding;
  entries_.resize(std::max(entries_.size(), rows * stride_));
  std::fill_n(entries_.data(), rows * stride_, 0.0);
}

void Dense::set_transposed(const Dense& other) {
  reset(other.columns(), other.rows());
  for (std::size_t start = 0; start < columns_; start += kPadding) {
    const std::size_t end = std::min(start + kPadding, columns_);
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = start; j < end; ++j) (*this)[i][j] = other[j][i];
    }
  }
}

void multiply(View result, double sign, View left, View right, const Machine& machine) {
  constexpr std::size_t kBand = 24;
  const auto products = static_cast<double>(result.rows * result.columns * right.rows);
  machine.job.team().for_each(
      pieces(result.rows, kBand), products * kNanosecondsPerProduct, [&](std::size_t band) {
        machine.job.poll();
        const std::size_t count = std::min(kBand, result.rows - band * kBand);
        std::array<double*, kBand> targets{};
        std::array<const double*, kBand> factors{};
        for (std::size_t i = 0; i < count; ++i) {
          targets[i] = result.data + (band * kBand + i) * result.stride;
          factors[i] = left.data + (band * kBand + i) * left.stride;
          std::fill_n(targets[i], result.columns, 0.0);
        }
        machine.run.add_product(targets.data(), sign, factors.data(), count, right);
      });
}

void triangularise(Dense& matrix, const Machine& machine) {
  const std::size_t size = matrix.columns();
  Dense reflectors(kPanel, matrix.rows());
  for (std::size_t start = 0; start < size; start += kPanel) {
    const std::size_t height = matrix.rows() - start;
    const auto panel = [&](std::size_t index) {
      const std::size_t column = start + index * kPanel;
      return matrix.block(start, column, height, std::min(kPanel, size - column));
    };
    machine.run.factor_panel(panel(0), reflectors.view());
    const std::size_t later = pieces(size - start, kPanel) - 1;
    const auto products = static_cast<double>(3 * later * kPanel * kPanel * height);
    machine.job.team().for_each(later, products * kNanosecondsPerProduct, [&](std::size_t index) {
      machine.job.poll();
      machine.run.reflect_panel(panel(index + 1), reflectors.view());
    });
  }
}

}  // namespace certlat::core::heuristic
