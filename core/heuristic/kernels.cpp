#include "core/heuristic/kernels.h"

#include "core/heuristic/kernels/digits.h"
#include "core/heuristic/kernels/fourier.h"
#include "core/heuristic/kernels/householder.h"
#include "core/heuristic/kernels/lll.h"
#include "core/heuristic/kernels/product.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

const FastKernels fast_kernels_table = {
    .add_product = add_product,
    .factor_panel = factor_panel,
    .reflect_panel = reflect_panel,
    .split_fractions = split_fractions,
    .largest = largest,
    .carry = carry,

    .measure = measure,
    .approximate = approximate,
    .fourier = fourier,
    .inverse_fourier = inverse_fourier,
    .reduce_block = reduce_block,
};

}  // namespace certlat::core::heuristic::CERTLAT_ISA
