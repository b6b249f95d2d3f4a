#include "certified/deform/saddles.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <set>

namespace verisect::deform {
namespace {

using Rule = Junction::Rule;
/// For each junction. A saddle's first half-branch goes on into the one at this place. Others are 0 if they
/// are missing or cut, and else 1.
using States = std::vector<int>;

constexpr double most_choices = 1e5;

class Resolutions {
 public:
  explicit Resolutions(const Junctions& junctions) : junctions_(junctions), ends_(junctions.vertices) {
    for (std::size_t k = 0; k < junctions.edges.size(); ++k) {
      for (const std::size_t vertex : junctions.edges[k]) ends_[vertex].push_back(k);
    }
    for (const Junction& junction : junctions.list) {
      if (junction.rule == Rule::unknown)
        throw Undecided("a saddle comes at the same time as a degenerate event");
      for (std::size_t k = 0; k < junction.star.size(); ++k)
        ends_[junction.vertex][k] = junction.star[k].edge;
    }
  }

  /// The states before and after that a junction may have.
  [[nodiscard]] static std::vector<std::array<int, 2>> choices_of(const Junction& junction) {
    switch (junction.rule) {
      case Rule::is_born:
        return {{0, 1}};
      case Rule::dies:
        return {{1, 0}};
      case Rule::flips:
        return {{0, 1}, {1, 0}};
      case Rule::either:
        return {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
      default:
        break;
    }
    if (!junction.star.empty()) return {{1, 3}, {3, 1}};
    return {{1, 2}, {1, 3}, {2, 1}, {2, 3}, {3, 1}, {3, 2}};
  }

  [[nodiscard]] long components(const States& states) const {
    std::vector<int> state_of(junctions_.vertices, 1);
    std::vector<bool> is_saddle(junctions_.vertices);
    for (std::size_t k = 0; k < states.size(); ++k) {
      state_of[junctions_.list[k].vertex] = states[k];
      is_saddle[junctions_.list[k].vertex] = junctions_.list[k].rule == Rule::saddle;
    }
    boost::disjoint_sets_with_storage<> joined(junctions_.edges.size());
    long count = 0;
    for (std::size_t vertex = 0; vertex < ends_.size(); ++vertex) {
      const std::vector<std::size_t>& edges = ends_[vertex];
      const int state = state_of[vertex];
      if (edges.empty()) count += state;
      if (is_saddle[vertex]) {
        joined.union_set(edges[0], edges[state]);
        joined.union_set(edges[state % 3 + 1], edges[(state + 1) % 3 + 1]);
      }
      for (std::size_t k = 1; !is_saddle[vertex] && state == 1 && k < edges.size(); ++k)
        joined.union_set(edges[0], edges[k]);
    }
    for (std::size_t edge = 0; edge < junctions_.edges.size(); ++edge)
      count += joined.find_set(edge) == edge ? 1 : 0;
    return count;
  }

 private:
  const Junctions& junctions_;
  /// For each vertex, the edges that end there.
  std::vector<std::vector<std::size_t>> ends_;
};

}  // namespace

std::vector<Kind> saddle_kinds(const Junctions& junctions, std::optional<std::size_t> before,
                               std::optional<std::size_t> after) {
  const Resolutions resolutions(junctions);
  std::vector<std::vector<std::array<int, 2>>> choices;
  double total = 1;
  for (const Junction& junction : junctions.list)
    total *= static_cast<double>(choices.emplace_back(Resolutions::choices_of(junction)).size());
  if (total > most_choices) throw Undecided("too many events come at the same time as a saddle");
  std::set<std::vector<Kind>> possible;
  for (std::size_t code = 0; code < static_cast<std::size_t>(total); ++code) {
    States early, late;
    for (std::size_t k = 0, rest = code; k < choices.size(); rest /= choices[k++].size()) {
      early.push_back(choices[k][rest % choices[k].size()][0]);
      late.push_back(choices[k][rest % choices[k].size()][1]);
    }
    const long count = resolutions.components(early);
    if ((before && std::cmp_not_equal(*before, count)) ||
        (after && std::cmp_not_equal(*after, resolutions.components(late))))
      continue;
    std::vector<Kind> found;
    for (std::size_t k = 0; k < choices.size(); ++k) {
      if (junctions.list[k].rule != Rule::saddle) continue;
      States alone = early;
      alone[k] = late[k];
      found.push_back(kind_by_change(resolutions.components(alone) - count));
    }
    possible.insert(std::move(found));
  }
  if (possible.size() != 1) throw Undecided("the counts of components do not tell what each saddle does");
  return *possible.begin();
}

}  // namespace verisect::deform
