// Where the arcs beside an event end (proofs/curve.md, "Connections").
#pragma once

#include <vector>

#include "certified/curve/fibre.hpp"

namespace verisect::curve {

/// For each of the `arcs` real roots of f over `sample`, ascending, the index of the point of the fibre in
/// which its arc ends: -1 if it falls to infinity, and the number of points if it rises.
/// No event may lie between `sample` and this one, and `sample` must be outside the event's interval.
[[nodiscard]] std::vector<long> connect(const Reduced& curve, const Event& event, const Fibre& fibre,
                                        const Rational& sample, std::size_t arcs);

}  // namespace verisect::curve
