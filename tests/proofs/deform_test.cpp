// Certificates of deformations hold for their own problem, and for no other.
#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

TEST(DeformationCertificate, HoldsForEachKindOfStratum) {
  const std::string roof = R"({"type":"patches","patches":[)" +
                           patch(R"(["u","v","v^2/3-u/5"])", "[[-1,0],[-0.7,0.8]]") + "," +
                           patch(R"(["u","v","v^2/3+u/7"])", "[[0,1],[-0.7,0.8]]") + "]}";
  const std::string triangles = R"({"type":"patches","patches":[
    {"type":"triangle","degree":1,"points":[[0,0,0.1],[1,0,0.2],[0,1,-0.1]]},
    {"type":"triangle","degree":1,"points":[[1,1,0.3],[1,0,0.2],[0,1,-0.1]]}]})";
  const std::string wave = R"({"type":"implicit","equation":"z-x*y/3-t^2/5"})";
  for (const std::string& problem :
       {sinking_bowl, deformation_of(bowl, wave), deformation_of(wave, bowl),
        deformation_of(roof, slanted_floor), deformation_of(triangles, slanted_floor),
        deformation_of(roof, patch(R"(["u/2+v/9","v/2+0.3","u/9"])")),
        deformation_of(patch(R"x(["u","v","(u*v+t^2)/(u+t+3)"])x"), slanted_floor)}) {
    const Tree certificate = certificate_of(problem);
    EXPECT_FALSE(certificate["events"].empty()) << problem;
    EXPECT_EQ(replay(problem, certificate).report(), "the certificate holds\n") << problem;
    EXPECT_TRUE(replay(changed(problem, "0.2,-1]", "0.2,-1.01]"), certificate).failed) << problem;
  }
}

TEST(DeformationCertificate, SimultaneousAndDegenerateEventsAreUnchecked) {
  for (const char* height : {R"(["u","v","(u^2-1/4)^2+v^2"])", R"(["u","v","u^4+v^2"])"}) {
    const std::string problem = deformation_of(patch(height), slanted_floor);
    const checker::Verdict verdict = replay(problem, certificate_of(problem));
    EXPECT_FALSE(verdict.failed) << verdict.report();
    EXPECT_FALSE(verdict.unchecked.empty());
  }
}

}  // namespace
}  // namespace verisect::test
