// For each of the checker's conditions, a damaged certificate that this condition is the first to reject. So
// none can be removed or weakened to nothing without a test failing.
#include <functional>
#include <set>

#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

using enum checker::Condition;

struct Mutation {
  checker::Condition condition;
  std::string problem;
  std::function<void(Tree&)> damage;
};

/// The first value, in the order of a walk down the tree, for which `wanted` holds.
Tree* search(Tree& tree, const std::function<bool(const Tree&)>& wanted) {
  if (wanted(tree)) return &tree;
  if (!tree.is_structured()) return nullptr;
  for (Tree& child : tree) {
    if (Tree* found = search(child, wanted)) return found;
  }
  return nullptr;
}

Tree& first(Tree& tree, const std::function<bool(const Tree&)>& wanted) {
  Tree* found = search(tree, wanted);
  if (found == nullptr) throw std::logic_error("the certificate has no such step");
  return *found;
}

Tree& with(Tree& tree, const std::string& key) {
  return first(tree, [&](const Tree& step) { return step.contains(key); });
}

Tree& pair(Tree& c) { return c["proof"]["pairs"][0]; }
Tree& arc(Tree& c) { return pair(c)["arcs"][0]; }
Tree& leg(Tree& c) { return arc(c)["legs"][0]; }
Tree& chart(Tree& c) { return c["proof"]["charts"][0]; }
void repeat_first(Tree& list) { list.push_back(Tree(list[0])); }
void drop_last(Tree& list) { list.erase(list.size() - 1); }

/// The curve v = g(u) in a plane, which meets its border v = 0 where u = 1/2.
std::string wall(const std::string& g) {
  return pair_of(patch(R"(["u","v","0"])", "[[0,1],[0,1]]"),
                 patch(R"(["u",")" + g + R"(","v"])", "[[0,1],[-0.5,0.5]]"));
}

/// Claims that a wall's curve meets the border only there.
void claim_one_touch(Tree& c) {
  c = Tree::parse(R"({"format":1,"problem":"intersect","proof":{"pairs":[{"pieces":[0,0],
    "bases":[[0,1,0,0,0,1,0,0,0,1]],"arcs":[{"closed":false,
    "start":{"center":["0x1p-2","0x0p0","0x1p-2","0x1p-1"]},
    "legs":[{"axis":0,"box":[["0x1p-2","0x3p-2"],["-0x1p-1","0x1p-1"],["0x0p0","0x1p0"],["0x0p0","0x1p0"]],
      "rows":[0,0,0,1,0,-1,0,0,0,0,-1],"spans":[null],"points":[
        {"modulus":[0,1],"root":[["0x0p0","0x0p0"]],"coordinates":[[1],[],[1],[1]],"denominator":2,"bits":8},
        {"center":["0x3p-2","0x0p0","0x3p-2","0x1p-1"]}]}]}]}]}})");
}

/// Sound in all but uniqueness: the chart holds three roots.
void claim_one_of_three_roots(Tree& c) {
  c = Tree::parse(R"({"format":1,"problem":"solve","summary":{"dimension":0,"roots":1,"singular_roots":0},
    "roots":[{"box":[["0","0"]],"multiplicity":1}],"proof":{"bases":[[0,1]],
    "charts":[{"box":[["0x0p0","0x1p0"]],"rows":[0,-2,1],"point":{"center":["0x1p-1"]},"root":0}],
    "cover":[{"rows":[0,-2,1],"cuts":[],"charts":[0]}]}})");
}

void forget_vertices(Tree& c) {
  while (Tree* point = search(c["proof"], [](const Tree& step) { return step.contains("vertex"); }))
    point->erase("vertex");
}

/// Sends a turning point towards a face along its stationary parameter, which on the loop is not the axis.
void cross_while_turning(Tree& c) {
  for (Tree& step : arc(c)["legs"]) {
    for (std::size_t k = 0; k + 1 < step["points"].size(); ++k) {
      for (int j = 0; j < 2; ++j) {
        const std::string other = step["points"][k]["center"][1 - j];
        if (std::abs(std::stod(other) - 0.5) > 1e-9) continue;
        step["points"][k]["face"] = 2 * j;
        return;
      }
    }
  }
}

std::vector<Mutation> mutations_of_roots() {
  const auto is_exclusion = [](const Tree& step) {
    return step.is_array() && step[0].is_number() && step.size() == 4;
  };
  return {
      {same_job, two_roots, [](Tree& c) { c["problem"] = "intersect"; }},
      {reference, two_roots, [](Tree& c) { with(c["proof"]["charts"], "root")["root"] = 2; }},
      {summary, two_roots, [](Tree& c) { c["summary"]["roots"] = 1; }},
      {summary, two_roots, [](Tree& c) { c["summary"]["dimension"] = -1; }},
      {summary, two_roots, [](Tree& c) { c["summary"]["singular_roots"] = 1; }},
      {excluded, two_roots, [](Tree& c) { c["proof"]["cover"] = {{0, 0, 1, 0}}; }},
      {excluded, two_roots,
       [=](Tree& c) {
         for (Tree& step : c["proof"]["cover"]) {
           if (is_exclusion(step)) step[2] = step[3] = 0;
         }
       }},
      {charted, two_roots,
       [](Tree& c) {
         for (Tree& step : c["proof"]["cover"]) {
           if (step.is_object()) step["charts"] = {0};
         }
       }},
      {charted, two_roots,
       [](Tree& c) {
         for (Tree& step : c["proof"]["cover"]) {
           if (step.is_object()) step["charts"][0] = nullptr;
         }
       }},
      {cover_complete, two_roots, [](Tree& c) { drop_last(c["proof"]["cover"]); }},
      {cover_complete, two_roots, [](Tree& c) { repeat_first(c["proof"]["cover"]); }},
      {corridor_inside, two_roots, [](Tree& c) { chart(c)["box"][0] = {"0x2p0", "0x3p0"}; }},
      {regular, R"({"problem":"solve","variables":["x"],"equations":["x^3-x/100"],"box":[[-1,1]]})",
       claim_one_of_three_roots},
      {center_in_chart, two_roots, [](Tree& c) { chart(c)["point"]["center"][0] = "0x9p0"; }},
      {modulus_has_root, root_on_face, [](Tree& c) { with(c, "modulus")["modulus"] = {1, 0, 1}; }},
      {exact_in_chart, root_on_face, [](Tree& c) { with(c, "modulus")["coordinates"][0] = {1000000}; }},
      {exact_solution, changed(root_on_face, "y^2-2", "y^2-2+1e-40"),
       [](Tree& c) { c = certificate_of(root_on_face); }},
      {root_outside, two_roots, [](Tree& c) { with(c["proof"]["charts"], "root").erase("root"); }},
      {root_enclosed, two_roots, [](Tree& c) { c["roots"][0]["box"][1][0] = c["roots"][0]["box"][1][1]; }},
      {root_enclosed, two_roots, [](Tree& c) { std::swap(c["roots"][0], c["roots"][1]); }},
      {root_enclosed, rational_roots, [](Tree& c) { std::swap(c["roots"][0], c["roots"][1]); }},
      {root_enclosed, changed(rational_roots, "y-x", "y-x+1e-40"),
       [](Tree& c) { c = certificate_of(rational_roots); }},
      {root_box_in_domain, two_roots, [](Tree& c) { c["roots"][0]["box"][0][0] = "-3"; }},
      {root_proved, two_roots, [](Tree& c) { repeat_first(c["roots"]); }},
      {roots_disjoint, two_roots,
       [](Tree& c) {
         Tree twin = with(c["proof"]["charts"], "root");
         c["roots"].push_back(Tree(c["roots"][twin["root"].get<int>()]));
         twin["root"] = 2;
         c["proof"]["charts"].push_back(twin);
         c["summary"]["roots"] = 3;
       }},
      {multiplicity, two_roots, [](Tree& c) { c["roots"][0]["multiplicity"] = 2; }},
  };
}

std::vector<Mutation> mutations_of_arcs() {
  return {
      {positive_weights, rational_loop, [](Tree& c) { leg(c)["box"][0][0] = "-0x9p0"; }},
      {joint_in_chart, one_loop, [](Tree& c) { arc(c)["legs"].erase(1); }},
      {joint_in_chart, one_loop, [](Tree& c) { drop_last(arc(c)["legs"]); }},
      {points_ordered, one_loop, [](Tree& c) { leg(c)["points"].push_back(Tree(leg(c)["points"].back())); }},
      {orientation, one_loop,
       [](Tree& c) {
         Tree back = leg(c);
         back["points"] = Tree::array({arc(c)["start"]});
         arc(c)["legs"].insert(arc(c)["legs"].begin() + 1, back);
       }},
      {ends_outside, one_loop,
       [](Tree& c) {
         arc(c)["closed"] = false;
         drop_last(arc(c)["legs"]);
       }},
      {loop_once, one_loop, [](Tree& c) { repeat_first(pair(c)["arcs"]); }},
      {loop_has_vertex, one_loop, forget_vertices},
      {ends_distinct, two_branches, [](Tree& c) { repeat_first(pair(c)["arcs"]); }},
      {cut_inside, one_loop, [](Tree& c) { leg(c)["spans"] = {"0x9p0", nullptr, nullptr}; }},
      {zoom_holds_curve, one_loop, [](Tree& c) { leg(c)["spans"] = {arc(c)["legs"][2], nullptr}; }},
      {spans_complete, one_loop, [](Tree& c) { leg(c)["spans"] = Tree::array(); }},
      {spans_complete, one_loop, [](Tree& c) { leg(c)["spans"].push_back(nullptr); }},
      {point_in_span, two_branches,
       [](Tree& c) {
         Tree& face = with(c["proof"], "face")["face"];
         face = face.get<int>() ^ 1;
       }},
      {face_accounted, two_branches,
       [](Tree& c) {
         Tree& points = first(c["proof"], [](const Tree& list) {
           return list.is_array() && !list.empty() && list[0].contains("face");
         });
         points.erase(0);
       }},
      {crossing_monotone, one_loop, cross_while_turning},
      {meets_face_once, wall("(u-1/2)*(u-3/5)/4"), claim_one_touch},
      {touch_convex, wall("(u-1/2)^3/4"), claim_one_touch},
      {vertex_inside, two_branches, [](Tree& c) { arc(c)["legs"].back()["points"].back()["vertex"] = 0; }},
      {face_point_is_vertex, two_branches, [](Tree& c) { with(c["proof"], "face").erase("vertex"); }},
  };
}

std::vector<Mutation> mutations_of_graphs() {
  const auto is_hidden = [](const Tree& step) { return step.contains("vertex") && !step.contains("shows"); };
  const auto part_glued_points = [=](Tree& c) {
    first(c["proof"], is_hidden)["vertex"] = c["vertices"].size();
    repeat_first(c["vertices"]);
  };
  std::vector<Mutation> mutations{
      {pairs_distinct, one_loop, [](Tree& c) { repeat_first(c["proof"]["pairs"]); }},
      {pair_listed, loop_over_knot, [](Tree& c) { drop_last(c["proof"]["pairs"]); }},
      {glued_share_vertex, loop_over_knot, part_glued_points},
      {glued_share_vertex, loop_over_border, part_glued_points},
      {vertex_is_one_point, two_branches,
       [](Tree& c) {
         Tree& end = with(pair(c)["arcs"][1], "face");
         end["vertex"] = with(arc(c), "face")["vertex"];
         end.erase("shows");
       }},
      {vertex_shown, one_loop, [](Tree& c) { repeat_first(c["vertices"]); }},
      {vertex_patches, one_loop, [](Tree& c) { c["vertices"][0]["patches"][1] = 1; }},
      {vertex_parameters, one_loop,
       [](Tree& c) { c["vertices"][0]["a"][0][0] = c["vertices"][0]["a"][0][1]; }},
      {vertex_parameters, one_loop,
       [](Tree& c) { c["vertices"][0]["b"][1][1] = c["vertices"][0]["b"][1][0]; }},
      {vertex_position, one_loop,
       [](Tree& c) { c["vertices"][0]["xyz"][2][0] = c["vertices"][0]["xyz"][2][1]; }},
      {edges, one_loop, [](Tree& c) { drop_last(c["edges"]); }},
      // Two swapped branches leave the summary as it was.
      {edges, two_branches, [](Tree& c) { std::swap(c["edges"][0]["to"], c["edges"].back()["to"]); }},
      {summary, one_loop, [](Tree& c) { c["summary"]["branch_points"] = {4}; }},
  };
  for (const char* key : {"components", "cycles", "endpoints", "isolated_points", "overlaps"})
    mutations.push_back({summary, one_loop, [key](Tree& c) { c["summary"][key] = 2; }});
  return mutations;
}

/// A leg on which the time turns.
Tree& turning_leg(Tree& c) {
  return first(c, [](const Tree& step) {
    return step.contains("turns") &&
           std::ranges::any_of(step["points"], [](const Tree& point) { return point.contains("vertex"); });
  });
}

/// Keeps the curve's point, but claims that the time turns nowhere else than in the first view that is
/// convex.
void merge_turns(Tree& c) {
  Tree& turns = turning_leg(c)["turns"];
  const std::string problem = lines_through_bowl;
  // Without the view of a span beside the turn, its slope is not known to have the other sign.
  for (std::size_t k = turns.size(); k-- > 0;) {
    if (!turns[k].is_object()) continue;
    const Tree view = turns[k];
    turns.erase(k);
    if (replay(problem, c).failed == turn_exists) return;
    turns.insert(turns.begin() + static_cast<std::ptrdiff_t>(k), view);
  }
}

std::vector<Mutation> mutations_of_sweeps() {
  const std::string wave = sweep_of(
      patch(R"(["u","v","v-u^3/9+u/900"])", "[[-0.3,0.3],[-1,1]]"),
      R"({"type":"extrusion","time":[-2,2],"curve":["0","t","0"],"direction":[1,0,0],"range":[-2,2]})");
  return {
      {summary, lines_through_bowl, [](Tree& c) { c["summary"]["tangent_sections"] = 0; }},
      {turn_is_vertex, lines_through_bowl, forget_vertices},
      {turn_exists, lines_through_bowl, merge_turns},
      {turn_convex, wave,
       [](Tree& c) {
         for (Tree& step : arc(c)["legs"]) step["turns"] = {nullptr};
       }},
      {positive_weights, lines_through_bowl, [](Tree& c) { c["degrees"][1] = 0; }},
      {space_holds_sweep, rings_through_ball, [](Tree& c) { c["space"][0][1] = "1"; }},
  };
}

std::vector<Mutation> mutations_of_deformations() {
  return {
      {encounter_listed, sinking_bowl, [](Tree& c) { drop_last(c["proof"]["encounters"]); }},
      {events, sinking_bowl, [](Tree& c) { drop_last(c["events"]); }},
      {event_time, sinking_bowl, [](Tree& c) { c["events"][0]["time"] = {"-1/5", "-1/6"}; }},
      {event_place, sinking_bowl, [](Tree& c) { c["events"][0]["xyz"][2] = {"1/9", "1"}; }},
      {event_kind, sinking_bowl, [](Tree& c) { c["events"][0]["kind"] = "annihilation"; }},
      {sample_in_span, sinking_bowl, [](Tree& c) { c["intervals"][1] = c["intervals"][0]; }},
      {summary, sinking_bowl, [](Tree& c) { c["summary"]["creation"] = 0; }},
      {charted, sinking_bowl,
       [](Tree& c) {
         for (Tree& step : c["proof"]["encounters"]) {
           while (Tree* leaf = search(step["cover"], [](const Tree& one) {
                    return one.contains("cuts") && !one["charts"][0].is_null();
                  }))
             (*leaf)["charts"][0] = nullptr;
         }
       }},
  };
}

TEST(Mutation, EachConditionIsTheFirstToRejectSomeDamage) {
  std::set<std::string_view> needed;
  for (const auto& group : {mutations_of_roots(), mutations_of_arcs(), mutations_of_graphs(),
                            mutations_of_sweeps(), mutations_of_deformations()}) {
    for (const Mutation& mutation : group) {
      const std::string_view name =
          checker::descriptions.at(static_cast<std::size_t>(mutation.condition)).name;
      const bool is_written_here =
          mutation.condition == meets_face_once || mutation.condition == touch_convex;
      Tree certificate = is_written_here ? Tree() : certificate_of(mutation.problem);
      mutation.damage(certificate);
      const checker::Verdict verdict = replay(mutation.problem, certificate);
      EXPECT_TRUE(verdict.failed == mutation.condition) << name << ": " << verdict.report();
      needed.insert(name);
    }
  }
  for (const checker::Description& condition : checker::descriptions)
    EXPECT_TRUE(needed.contains(condition.name)) << condition.name;
}

TEST(Mutation, NoStepOfACoverCanBeDropped) {
  for (const std::string& problem : {two_roots, two_branches}) {
    const auto cover = [&](Tree& c) -> Tree& { return with(c["proof"], "cover")["cover"]; };
    Tree whole = certificate_of(problem);
    for (std::size_t k = 0; k < cover(whole).size(); ++k) {
      Tree certificate = whole;
      cover(certificate).erase(k);
      EXPECT_TRUE(replay(problem, certificate).failed) << k;
    }
  }
}

TEST(Mutation, NoRootOrLoopCanBeDroppedWithAllItsTraces) {
  Tree roots = certificate_of(two_roots);
  Tree& charts = roots["proof"]["charts"];
  charts = Tree::array(
      {first(charts, [](const Tree& step) { return step.contains("root") && step["root"] == 0; })});
  drop_last(roots["roots"]);
  roots["summary"]["roots"] = 1;
  for (Tree& step : roots["proof"]["cover"]) {
    if (step.is_object()) step["charts"] = {0};
  }
  EXPECT_TRUE(replay(two_roots, roots).failed == charted);

  Tree loop = certificate_of(one_loop);
  pair(loop)["arcs"] = loop["vertices"] = loop["edges"] = Tree::array();
  loop["summary"]["components"] = loop["summary"]["cycles"] = 0;
  for (Tree& step : pair(loop)["cover"]) {
    if (step.is_object()) step["charts"] = Tree(step["charts"].size(), nullptr);
  }
  EXPECT_TRUE(replay(one_loop, loop).failed == charted);
}

TEST(Mutation, ASlightlyChangedProblemWithAnotherAnswerIsRejected) {
  const std::string miss = system_text(R"(["y-x^2-1e-30","y"])"), hit = changed(miss, "-1e-30", "+1e-30");
  const std::string dot = changed(one_loop, "-1/4", "-1e-20"), gap = changed(one_loop, "-1/4", "+1e-20");
  const std::vector<std::array<std::string, 2>> pairs{
      {miss, hit},
      {dot, gap},
      {root_on_face, changed(root_on_face, "y^2-2", "y^2-2+1e-40")},
      {loop_touching_border, changed(loop_touching_border, "-1/4", "-1/4-1e-25")},
      {loop_over_border, changed(loop_over_border, "[[0.1,2]", "[[0.1000000000000000000000001,2]")},
  };
  for (const auto& [a, b] : pairs) {
    EXPECT_EQ(replay(a, certificate_of(a)).exit_status(), 0) << a;
    EXPECT_EQ(replay(b, certificate_of(a)).exit_status(), 1) << b;
  }
}

TEST(Mutation, ABorderWithoutItsMapIsNotTakenOnTrust) {
  Tree certificate = certificate_of(loop_over_border);
  ASSERT_FALSE(certificate["proof"]["borders"].empty());
  for (Tree& border : certificate["proof"]["borders"]) border["numerator"].push_back(1);
  EXPECT_EQ(replay(loop_over_border, certificate).exit_status(), 3);
}

}  // namespace
}  // namespace verisect::test
