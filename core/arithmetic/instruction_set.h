#pragma once

namespace certlat::core {

/// In rising order: a processor that has one has those before it.
enum class InstructionSet { kPlain, kAvx2, kAvx512 };

/// The widest that this processor and this build support.
InstructionSet best_instruction_set();

}  // namespace certlat::core
