// Small problems, their certificates as trees that a test can damage, and the checker's verdict on them.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "interfaces/formats/deformed.hpp"
#include "interfaces/formats/swept.hpp"
#include "proofs/checker/check.hpp"

namespace verisect::test {

using Tree = nlohmann::json;

inline std::string system_text(const std::string& equations, const std::string& box = "[[-2,2],[-2,2]]") {
  return R"({"problem":"solve","variables":["x","y"],"equations":)" + equations + R"(,"box":)" + box + "}";
}

inline std::string patch(const std::string& xyz, const std::string& domain = "[[-1,1],[-1,1]]") {
  return R"({"type":"parametric","parameters":["u","v"],"xyz":)" + xyz + R"(,"domain":)" + domain + "}";
}

inline std::string pair_of(const std::string& a, const std::string& b) {
  return R"({"problem":"intersect","a":)" + a + R"(,"b":)" + b + "}";
}

inline const std::string slanted_floor = patch(R"(["2u+v/3","2v-u/5","0"])");
inline const std::string bowl = patch(R"(["u","v","u^2+v^2-1/4"])");

inline const std::string two_roots = system_text(R"(["x^2+y^2-1","x-y"])");
inline const std::string rational_roots = system_text(R"(["9x^2-1","y-x"])");
inline const std::string root_on_face = system_text(R"(["x+y^2-2","x-y^2+2"])", "[[0,1],[0,2]]");
inline const std::string one_loop = pair_of(bowl, slanted_floor);
inline const std::string two_branches = pair_of(patch(R"(["u","v","u*v-1/10"])"), slanted_floor);
inline const std::string rational_loop =
    pair_of(patch(R"x(["u","v","(u^2+v^2-1/4)/(u+2)"])x"), slanted_floor);
inline const std::string loop_over_knot = pair_of(bowl, R"({"type":"nurbs","degrees":[1,1],
  "knots":[[0,0,0.3,1,1],[0,0,1,1]],
  "points":[[[-2,-2,0],[-2.2,2,0]],[[0.2,-2.1,0],[0,2,0]],[[2,-2,0],[2,2.3,0]]]})");
inline const std::string loop_touching_border =
    pair_of(patch(R"(["u","v","u^2+v^2-1/4"])", "[[-1,0.5],[-1,1]]"), slanted_floor);
/// The second patch runs along a part of the first one's border, at another speed.
inline const std::string loop_over_border =
    pair_of(bowl, R"({"type":"patches","patches":[)" + patch(R"(["u+v/7","v","0"])", "[[-2,0.1],[-3,2]]") +
                      "," + patch(R"(["u+v/7","v","0"])", "[[0.1,2],[-1.5,1.7]]") + "]}");

inline std::string sweep_of(const std::string& surface, const std::string& sweep) {
  return R"({"problem":"sweep","surface":)" + surface + R"(,"sweep":)" + sweep + "}";
}
inline const std::string lines_through_bowl = sweep_of(
    bowl,
    R"({"type":"extrusion","time":[-2,2],"curve":["t/7","t","0"],"direction":[1,0.2,0],"range":[-2,2]})");
inline const std::string rings_through_ball = sweep_of(
    R"({"type":"implicit","equation":"(x-1)^2+(y-0.1)^2+z^2-1/4"})",
    R"({"type":"ringed","time":[-1,1],"center":["t/9","0","t"],"normal":["t/5","0.1","1"],"radius":"1+t/7"})");

inline std::string deformation_of(const std::string& a, const std::string& b) {
  return R"({"problem":"deform","time":[-0.3,0.4],"a":{"offset":[0.1,0.2,-1],"surface":)" + a +
         R"(},"b":{"surface":)" + b + "}}";
}
inline const std::string sinking_bowl = deformation_of(bowl, slanted_floor);

inline std::string certificate_text(const std::string& problem, long bits = 53) {
  const std::string path = testing::TempDir() + "verisect-proofs-" + std::to_string(getpid()) + ".json";
  std::ofstream(path) << problem;
  const auto configured = [&](auto options) {
    options.bits = bits;
    options.certify = true;
    options.limits.threads = 1;
    return options;
  };
  const std::shared_ptr<void> cleanup(nullptr, [&](void*) { std::filesystem::remove(path); });
  if (problem.starts_with(R"({"problem":"sweep")"))
    return formats::certificate_json(
        sweep::sweep(formats::read_sweep(path).problem, configured(sweep::Options())));
  if (problem.starts_with(R"({"problem":"deform")"))
    return formats::certificate_json(
        deform::deform(formats::read_deform(path).problem, configured(deform::Options())));
  const formats::ProblemFile file = formats::read_problem(path);
  if (const auto* system = std::get_if<solve::Problem>(&file.problem))
    return formats::certificate_json(solve::solve(*system, configured(solve::Options())));
  return formats::certificate_json(
      intersect::intersect(std::get<intersect::Problem>(file.problem), configured(intersect::Options())));
}

inline Tree certificate_of(const std::string& problem) {
  static std::map<std::string, Tree> known;
  if (!known.contains(problem)) known[problem] = Tree::parse(certificate_text(problem));
  return known[problem];
}

inline checker::Verdict replay_text(const std::string& problem, const std::string& certificate) {
  return checker::check({{"problem.json", problem}}, {"certificate.json", certificate});
}

inline checker::Verdict replay(const std::string& problem, const Tree& certificate) {
  return replay_text(problem, certificate.dump());
}

/// `text` with its first `from` changed.
inline std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace verisect::test
