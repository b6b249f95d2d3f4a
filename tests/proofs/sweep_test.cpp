// Certificates of each kind of sweep hold, and say nothing of other problems.
#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

const std::string quarter_turns =
    R"("degree":2,"knots":[0,0,0,1,1,2,2,3,3,4,4,4],"weights":[1,1,2,1,1,1,2,1,1])";
const std::string ring_torus =
    R"({"type":"ringed","time":[0,4],"radius":0.5,
  "center":{)" +
    quarter_turns +
    R"(,"points":[[2,0,0],[2,2,0],[0,2,0],[-2,2,0],[-2,0,0],[-2,-2,0],[0,-2,0],[2,-2,0],[2,0,0]]},
  "normal":{)" +
    quarter_turns +
    R"(,"points":[[0,1,0],[-1,1,0],[-1,0,0],[-1,-1,0],[0,-1,0],[1,-1,0],[1,0,0],[1,1,0],[0,1,0]]}})";

TEST(SweepCertificate, HoldsForEachKind) {
  const std::string tilt =
      R"("linear":[["1","t/9","0"],["0","1","t/7"],["0.1","0","1"]],"translation":["t/5","0.1","t"])";
  const std::string tube =
      R"({"type":"ringed","time":[-1,1],"center":["t","0.1","t^2/3"],"normal":["1","0.2","t/2"],"radius":"0.4"})";
  const std::vector<std::string> problems{
      lines_through_bowl,
      rings_through_ball,
      sweep_of(
          bowl,
          R"x({"type":"ruled","time":[-1,1],"from":["-2","t","1/(9+9*t^2)"],"to":["2","t+0.2","(1-t^2)/(9+9*t^2)"],"range":[0,1]})x"),
      sweep_of(bowl, tube),
      sweep_of(
          R"({"type":"triangle","degree":2,"points":[[2,0,1],[1,1,-1],[0.5,-1,-1],[-1,2,1],[-1,0,0],[-1,-2,1]],"weights":[1,2,1,1,1,3]})",
          tube),
      sweep_of(bowl,
               R"({"type":"implicit-sweep","time":[-1,1],"equations":["x^2+2*y^2-0.3-t/9","z-x^2/3"],)" +
                   tilt + "}"),
      sweep_of(
          bowl,
          R"({"type":"parametric-sweep","time":[-1,1],"curve":{"degree":2,"knots":[0,0,0,1,2,2,2],"points":[[-1,0,0],[-0.2,0.4,0],[0.3,0.5,0.1],[1,0,0]],"weights":[1,2,1,1]},)" +
              tilt + "}"),
      sweep_of(patch(R"(["3u+v/7","3v","u/2+v/9"])"), ring_torus),
      // The time is greatest on a crease, where no section is tangent to either side.
      sweep_of(
          R"({"type":"nurbs","degrees":[1,1],"knots":[[0,0,1,2,2],[0,0,1,1]],"points":[[[-1,-1,0],[-1,1,0]],[[0,-1,1],[0,1,1]],[[1,-1,0],[1,1,0]]]})",
          R"({"type":"extrusion","time":[-1,2],"curve":["0","t/9","t"],"direction":[1,0.1,0.1],"range":[-2,2]})"),
  };
  for (const std::string& problem : problems) {
    const checker::Verdict verdict = replay(problem, certificate_of(problem));
    EXPECT_EQ(verdict.exit_status(), 0) << problem << '\n' << verdict.report();
    EXPECT_GT(certificate_of(problem)["summary"]["components"], 0) << problem;
  }
  EXPECT_EQ(certificate_of(problems.back())["summary"]["tangent_sections"], 1);
}

TEST(SweepCertificate, IsRejectedForAnotherSweep) {
  EXPECT_EQ(replay(changed(rings_through_ball, "1+t/7", "0.4+t/7"), certificate_of(rings_through_ball))
                .exit_status(),
            1);
  EXPECT_EQ(replay(changed(lines_through_bowl, "[-2,2]", "[0,2]"), certificate_of(lines_through_bowl))
                .exit_status(),
            1);
}

TEST(SweepCertificate, IsUncheckedForUnboundedRulings) {
  const std::string problem = changed(lines_through_bowl, R"(,"range":[-2,2])", "");
  EXPECT_EQ(replay(problem, certificate_of(problem)).exit_status(), 3);
  EXPECT_EQ(replay(problem, certificate_of(lines_through_bowl)).exit_status(), 3);
}

}  // namespace
}  // namespace verisect::test
