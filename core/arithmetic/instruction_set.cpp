#include "core/arithmetic/instruction_set.h"

namespace certlat::core {

InstructionSet best_instruction_set() {
#ifdef CERTLAT_X86_DISPATCH
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return InstructionSet::kPlain;
  }
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl");
  return wide ? InstructionSet::kAvx512 : InstructionSet::kAvx2;
#else
  return InstructionSet::kPlain;
#endif
}

}  // namespace certlat::core
