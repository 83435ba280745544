// Matrices of doubles, laid out for the vector kernels.
#pragma once

#include <cstddef>

#include "core/arithmetic/aligned.h"
#include "core/heuristic/kernels.h"
#include "core/job/job.h"

namespace certlat::core::heuristic {

/// What every part of the heuristic works with.
struct Machine {
  explicit Machine(Job& running)
      : job(running), run(fast_kernels(job.environment().instruction_set)) {}

  Job& job;
  const FastKernels& run;
};

/// Row-major, with each row padded by zeros to whole vector registers.
class Dense {
 public:
  Dense() = default;
  Dense(std::size_t rows, std::size_t columns) { reset(rows, columns); }

  /// Becomes a matrix of zeros, in the same memory if that is enough.
  void reset(std::size_t rows, std::size_t columns);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  double* operator[](std::size_t i) { return entries_.data() + i * stride_; }
  const double* operator[](std::size_t i) const { return entries_.data() + i * stride_; }

  /// `column` must be a multiple of kPadding, and so must `columns` unless it reaches the edge.
  View block(std::size_t row, std::size_t column, std::size_t rows, std::size_t columns) {
    return {(*this)[row] + column, rows, columns, stride_};
  }
  View view() { return block(0, 0, rows_, columns_); }

  void set_transposed(const Dense& other);

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  AlignedVector<double> entries_;
};

/// result = sign * left * right, where `sign` is 1 or -1. The result may overlap neither factor.
void multiply(View result, double sign, View left, View right, const Machine& machine);

/// Householder QR of the columns. It leaves R in the upper triangle, and rubbish below.
void triangularise(Dense& matrix, const Machine& machine);

}  // namespace certlat::core::heuristic
