// What a sweep's certificate holds beside the witnesses of its graph (proofs/certificate.md, "Sweeps").
#pragma once

#include "certified/surface/sections.hpp"

namespace verisect::sweep {

struct Proof {
  /// If not empty, why there is no proof.
  std::string unchecked;
  /// Of the spline that a sweep with a parameter is.
  std::optional<std::array<int, 2>> degrees;
  /// Where the sections meet an implicit surface.
  std::optional<surface::Box3> space;
};

}  // namespace verisect::sweep
