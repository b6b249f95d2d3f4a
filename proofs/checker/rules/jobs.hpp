// The jobs: from the problem's equations to the claims of the result.
#pragma once

#include "read/surface.hpp"
#include "rules/step.hpp"

namespace verisect::checker {

/// They throw Rejected at the first bad step. A step without a rule is appended to `unchecked`, or, if
/// nothing can be checked after it, thrown as NoRule.
void check_solve(const Json& file, Literals literals, const Json& certificate);
void check_plane_curve(const Json& file, Literals literals, const Json& certificate);
/// Two sides that `may_glue` refuses are an unchecked step, should they be glued.
void check_intersect(std::array<Surface, 2> surfaces, bool is_sweep, const Json& certificate,
                     std::vector<std::string>& unchecked, const MayGlue& may_glue = nullptr);
void check_deform(const Json& file, Literals literals, const Json& certificate,
                  std::vector<std::string>& unchecked);

/// Requires that the list or number `claimed` is `counts`.
void require_summary(const Json& claimed, long count);
void require_summary_list(const Json& claimed, const std::vector<long>& counts);

/// The place and the reason, if the certificate itself says that a step has no proof.
[[nodiscard]] std::optional<std::string> admitted(const Json& step);

}  // namespace verisect::checker
