// A saved answer that anyone can recheck offline. docs/certificates.md specifies the file.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "certlat/lattice.h"
#include "certlat/outcome.h"
#include "client/formats/source.h"
#include "core/job/environment.h"

namespace certlat::certificates {

struct OracleAnswer {
  int accuracy = 0;
  IntegerMatrix gram;
};

/// Writes the certificate of a reduction. Make it before the job, which needs `want_transform`.
class Recorder {
 public:
  /// Wraps the oracle of `lattice`, if it has one, to keep its last answer. `lattice` must outlive
  /// the recorder.
  explicit Recorder(Lattice& lattice);

  /// The JSON text. `description` tells a reader what the lattice stands for, and proves nothing.
  [[nodiscard]] std::string write(const Reduction& reduction, const std::string& description) const;

 private:
  const Lattice* lattice_;
  std::shared_ptr<std::optional<OracleAnswer>> last_answer_;
};

struct Verdict {
  bool accepted = false;
  /// Whole sentences: what was proved and what is assumed of the oracle, or what is wrong.
  std::string explanation;
};

/// Trusts nothing in the file. A Failure means that a limit of `environment` came first. Throws
/// InputError if the text is no certificate of a known version.
Outcome<Verdict> recheck(const formats::Source& certificate,
                         const core::Environment& environment = {});

}  // namespace certlat::certificates
