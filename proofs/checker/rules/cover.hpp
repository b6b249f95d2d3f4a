// The subdivision that shows that nothing was missed (proofs/certificate.md, "Covers").
#pragma once

#include "rules/step.hpp"

namespace verisect::checker {

/// Returns only if every solution in the unit cube lies in one of the `claims`.
void check_cover(const System& system, const std::vector<Box>& claims, const Json& cover);

}  // namespace verisect::checker
