#pragma once

namespace certlat::core {

/// In rising order: a processor that has one has those before it.
enum class InstructionSet { kPlain, kAvx2, kAvx512 };

/// The widest that this processor and this build support.
InstructionSet best_instruction_set();

}  // namespace certlat::core

/// Declares the tables that a kernel source defines, one for each instruction set (see lanes.h),
/// and a function `name(InstructionSet)` that picks among them.
#ifdef CERTLAT_X86_DISPATCH
#define CERTLAT_DECLARE_KERNELS(Table, name)                                        \
  namespace plain {                                                                 \
  extern const Table name##_table;                                                  \
  }                                                                                 \
  namespace avx2 {                                                                  \
  extern const Table name##_table;                                                  \
  }                                                                                 \
  namespace avx512 {                                                                \
  extern const Table name##_table;                                                  \
  }                                                                                 \
  inline const Table& name(InstructionSet set) {                                    \
    if (set == InstructionSet::kAvx512) return avx512::name##_table;                \
    return set == InstructionSet::kAvx2 ? avx2::name##_table : plain::name##_table; \
  }
#else
#define CERTLAT_DECLARE_KERNELS(Table, name) \
  namespace plain {                          \
  extern const Table name##_table;           \
  }                                          \
  inline const Table& name(InstructionSet) { return plain::name##_table; }
#endif
