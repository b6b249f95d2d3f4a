// The witnesses of a deformation (proofs/certificate.md, "Deformations").
#pragma once

#include "certified/intersect/certify.hpp"
#include "certified/solve/certify.hpp"

namespace verisect::deform {

struct EncounterProof {
  /// For each surface, a piece and the set of its sides that the stratum lies on.
  std::array<std::array<std::size_t, 2>, 2> strata{};
  int chart = 0;
  solve::Proof roots;
};

struct SliceProof {
  Rational sample;
  intersect::Result graph;
};

struct Proof {
  /// If not empty, why there is no proof.
  std::string unchecked;
  std::vector<EncounterProof> encounters;
  /// One for each span.
  std::vector<SliceProof> slices;
};

}  // namespace verisect::deform
