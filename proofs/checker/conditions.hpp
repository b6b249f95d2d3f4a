// Everything that a certificate can fail on. Each is tested in one place (proofs/certificate.md,
// "Conditions").
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace verisect::checker {

// clang-format off
#define VERISECT_CONDITIONS(CONDITION) \
  CONDITION(same_job, "the certificate is for another kind of problem") \
  CONDITION(reference, "it refers to something that does not exist") \
  CONDITION(summary, "the summary is not that of the proof") \
  CONDITION(positive_weights, "a denominator may vanish in the box") \
  CONDITION(excluded, "the combination of the equations may vanish in the box") \
  CONDITION(charted, "a slice of the corridor leaves its chart") \
  CONDITION(cover_complete, "the steps are not those of one whole subdivision") \
  CONDITION(corridor_inside, "the corridor leaves the box, so no solution is proved") \
  CONDITION(regular, "the Jacobian may be singular in the box") \
  CONDITION(center_in_chart, "the centre lies outside its chart") \
  CONDITION(modulus_has_root, "the modulus may have no root in the interval") \
  CONDITION(exact_solution, "the algebraic point does not solve the equations") \
  CONDITION(exact_in_chart, "the algebraic point may lie outside its chart") \
  CONDITION(root_outside, "a root that is not reported may lie in the domain") \
  CONDITION(root_enclosed, "the box may not hold its root") \
  CONDITION(root_box_in_domain, "the box reaches outside the domain") \
  CONDITION(root_proved, "the reported root has no chart") \
  CONDITION(roots_disjoint, "the box meets that of another root") \
  CONDITION(multiplicity, "a regular root has multiplicity 1") \
  CONDITION(joint_in_chart, "the leg may not hold the point that it shares with its neighbour") \
  CONDITION(points_ordered, "the points may be out of order along the leg") \
  CONDITION(orientation, "the leg runs back along the one before") \
  CONDITION(ends_outside, "an end of the arc may lie in the domain") \
  CONDITION(loop_once, "the loop may be listed twice") \
  CONDITION(loop_has_vertex, "the loop has no vertex") \
  CONDITION(ends_distinct, "a point on a face may be listed twice") \
  CONDITION(cut_inside, "the cut lies outside its span") \
  CONDITION(zoom_holds_curve, "the box may not hold the curve over its span") \
  CONDITION(spans_complete, "the steps are not those of one whole subdivision of the leg") \
  CONDITION(point_in_span, "the point may lie outside its span") \
  CONDITION(face_accounted, "the curve may meet a face at a point that is not listed") \
  CONDITION(crossing_monotone, "the curve may not pass through the face") \
  CONDITION(meets_face_once, "the curve may meet the face again") \
  CONDITION(touch_convex, "the curve may not bend away from the face that it touches") \
  CONDITION(turn_convex, "the time may turn more than once in the span") \
  CONDITION(turn_is_vertex, "the time may turn at a point that is not a vertex") \
  CONDITION(turn_exists, "the time may not turn in the span, or may turn outside the domain") \
  CONDITION(space_holds_sweep, "the box of space may not hold the sections") \
  CONDITION(vertex_inside, "the vertex lies outside the domain") \
  CONDITION(face_point_is_vertex, "a point on a face is not a vertex") \
  CONDITION(pairs_distinct, "the pair of pieces is listed twice") \
  CONDITION(pair_listed, "two pieces that may meet are not listed") \
  CONDITION(glued_share_vertex, "points that are glued have different vertices") \
  CONDITION(vertex_is_one_point, "points that are not glued share a vertex") \
  CONDITION(vertex_shown, "no point of the curve stands for the vertex") \
  CONDITION(vertex_patches, "the vertex lies on other patches") \
  CONDITION(vertex_parameters, "the enclosure may not hold the vertex's parameters") \
  CONDITION(vertex_position, "the enclosure may not hold the vertex's position") \
  CONDITION(edges, "the edges are not those of the arcs") \
  CONDITION(encounter_listed, "two strata that may meet are not listed") \
  CONDITION(events, "the events are not as many as the roots give") \
  CONDITION(event_time, "the enclosure may not hold the event's time") \
  CONDITION(event_place, "the enclosures may not hold the event's point") \
  CONDITION(event_kind, "the event is of another kind") \
  CONDITION(sample_in_span, "the slice may not lie between its two events")

#define VERISECT_ENUMERATOR(name, failure) name,
#define VERISECT_DESCRIPTION(name, failure) Description{#name, failure},
// clang-format on

enum class Condition { VERISECT_CONDITIONS(VERISECT_ENUMERATOR) };

struct Description {
  std::string_view name;
  std::string_view failure;
};

/// In the order of `Condition`.
inline constexpr std::array descriptions{VERISECT_CONDITIONS(VERISECT_DESCRIPTION)};

#undef VERISECT_CONDITIONS
#undef VERISECT_ENUMERATOR
#undef VERISECT_DESCRIPTION

}  // namespace verisect::checker
