#include "certified/deform/slice.hpp"

namespace verisect::deform {
namespace {

void require_lasting_joints(const Stage& stage, const intersect::Graph& graph) {
  for (const intersect::Joint& joint : graph.joints) {
    if (joint.kind != intersect::Joint::Kind::border) continue;
    const int surface = contact::surface_of(joint.faces[0]);
    const auto piece = [&](int k) { return graph.nodes[joint.nodes[k]].pair->pieces[surface]; };
    const auto edge = [&](int k) {
      return stage.bodies[surface].strata().edge_of[piece(k)][contact::side_of(joint.faces[k])];
    };
    if (edge(0) != edge(1) || (piece(0) == piece(1) && joint.faces[0] == joint.faces[1]))
      throw Undecided("two borders coincide only in part, or only for a moment");
  }
}

}  // namespace

Rational sample_in(const RationalInterval& range, int attempt) {
  const long bits = 7 - magnitude(range.width());
  const Rational aim = range.lo + range.width() * fraction(43 + 11 * (attempt % 4), 97);
  return rounded_outward({aim, aim + scaled(1, -bits)}, bits).lo + scaled(1, -bits - 1);
}

intersect::Result slice(const Stage& stage, const Rational& time, const intersect::Options& options,
                        const intersect::Use& use) {
  const intersect::GivenPair pieces{{stage.bodies[0].slice(time), stage.bodies[1].slice(time)},
                                    stage.placement};
  intersect::Result result =
      intersect::analyse(pieces, options, stage.budget, [&](const intersect::Analysis& analysis) {
        require_lasting_joints(stage, analysis.graph);
        if (use) use(analysis);
      });
  stage.budget.require_unspent();
  if (result.status != Status::certified) throw Undecided(result.reason);
  return result;
}

}  // namespace verisect::deform
