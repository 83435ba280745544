// The file behind --checkpoint and --resume. docs/command-line.md specifies it.
#pragma once

#include <string>

#include "certlat/client.h"

namespace certlat::cli {

class CheckpointFile {
 public:
  /// `oracle_text` is whatever the user gave to define an oracle form; exact forms ignore it.
  CheckpointFile(std::string path, const Lattice& lattice, const std::string& oracle_text);

  [[nodiscard]] bool exists() const;
  /// Throws Error if the file is damaged, or was saved for another lattice.
  [[nodiscard]] SavedWork load() const;
  void save(const SavedWork& work) const;
  void remove() const;

 private:
  std::string path_;
  std::string fingerprint_;
};

}  // namespace certlat::cli
