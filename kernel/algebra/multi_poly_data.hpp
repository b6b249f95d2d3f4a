// What a MultiPoly holds. For the files of this folder alone.
#pragma once

#include "kernel/algebra/flint.hpp"
#include "kernel/algebra/multi_poly.hpp"

namespace verisect {

struct MultiPoly::Data {
  /// All polynomials share it, and nothing changes it.
  static const fmpz_mpoly_ctx_struct* ring();

  Data() { fmpz_mpoly_init(&value, ring()); }
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;
  ~Data() { fmpz_mpoly_clear(&value, ring()); }

  fmpz_mpoly_struct value{};
};

namespace flint {

[[nodiscard]] inline const fmpz_mpoly_ctx_struct* ring() { return MultiPoly::Data::ring(); }
[[nodiscard]] inline const fmpz_mpoly_struct* raw(const MultiPoly& p) { return &p.data().value; }

/// The polynomial that `fill` writes.
template <class Fill>
[[nodiscard]] MultiPoly made_by(Fill fill) {
  auto data = std::make_shared<MultiPoly::Data>();
  fill(&data->value);
  return MultiPoly(std::move(data));
}

}  // namespace flint
}  // namespace verisect
