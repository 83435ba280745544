#pragma once

#include <cstddef>
#include <optional>

#include "certlat/lattice.h"
#include "certlat/v1/service.pb.h"

namespace certlat::library {

/// Answers a server's accuracy requests from the caller's oracle.
class OracleRelay {
 public:
  /// `form` outlives the relay; its Gram matrix has `size` rows.
  OracleRelay(const Form& form, std::size_t size) : form_(form), size_(size) {}

  /// Returns a GramAnswer or a GramRefusal. Throws proto::Error if the oracle fails.
  v1::ClientMessage answer(int accuracy);

  /// A new server has not seen the earlier answers, so the relay compares the next one itself.
  void change_server() { must_compare_ = last_.has_value(); }

 private:
  struct Answer {
    int accuracy = 0;
    IntegerMatrix gram;
  };

  [[nodiscard]] OracleReply call_oracle(int accuracy) const;
  void check_shape(const IntegerMatrix& gram) const;
  static void check_overlap(const Answer& first, const Answer& second);

  const Form& form_;
  std::size_t size_;
  std::optional<Answer> last_;
  bool must_compare_ = false;
};

}  // namespace certlat::library
