#include "certified/trace/certify.hpp"

#include <algorithm>
#include <bit>

namespace verisect::trace {
namespace {

/// The bits that tell two points apart along an axis.
long bits_between(Point& a, Point& b, int axis) {
  for (;;) {
    const Interval quick = (a.fine(axis) - b.fine(axis)).interval();
    if (quick.sign() != 0) return 1 - std::ilogb(std::min(std::fabs(quick.lo), std::fabs(quick.hi)));
    const RationalInterval first = a.side(axis), second = b.side(axis);
    if (!first.meets(second))
      return 3 - magnitude(first.lo > second.hi ? first.lo - second.hi : second.lo - first.hi);
    if (!solve::sharpen_coarser(a, b)) throw Undecided("two points of an arc cannot be told apart");
  }
}

class ArcScribe {
 public:
  ArcScribe(const Curve& curve, const Marks& marks, solve::Scribe& scribe, int watched)
      : curve_(curve), marks_(marks), scribe_(scribe), watched_(watched) {}

  ArcProof write(const Arc& arc) {
    ArcProof proof{arc.closed, {}, {}};
    std::vector<std::vector<Passage>> passages;
    bits_.clear();
    for (const Leg& leg : arc.legs) {
      const solve::Chart& chart = chart_of(leg);
      chart.place.frame->system().budget().poll();
      std::vector<Passage>& own = passages.emplace_back(passages_of(leg));
      proof.legs.push_back(
          {scribe_.view(chart.place, chart.axis, chart.rows), {}, certify_spans(chart, own, lens_, scribe_)});
      if (watched_ != no_axis) proof.legs.back().turns = certify_turns(chart, own, watched_, lens_, scribe_);
      for (const Passage& passage : own) need(passage.point, passage.least_bits);
      // A joint is enclosed in one chart, and must be sharp in the next too.
      for (const Passage* end : {&own.front(), &own.back()})
        need(end->point, solve::Depths(chart.place).shortest + solve::chart_resolution);
      for (std::size_t k = 1; k < own.size(); ++k) {
        const long bits = bits_between(*own[k - 1].point, *own[k].point, chart.axis);
        need(own[k - 1].point, bits);
        need(own[k].point, bits);
      }
    }
    proof.start = station(passages[0][0], arc.legs[0]);
    if (arc.closed) passages.back().pop_back();
    for (std::size_t leg = 0; leg < passages.size(); ++leg) {
      proof.legs[leg].stations.reserve(passages[leg].size());
      for (std::size_t k = 1; k < passages[leg].size(); ++k)
        proof.legs[leg].stations.push_back(station(passages[leg][k], arc.legs[leg]));
    }
    return proof;
  }

 private:
  [[nodiscard]] const solve::Chart& chart_of(const Leg& leg) const {
    return *curve_.atlas.charts()[leg.chart];
  }

  void need(const Point* point, long bits) {
    long& needed = bits_[point];
    needed = std::max(needed, bits);
  }

  /// The leg's ends, and the marked points between them.
  [[nodiscard]] std::vector<Passage> passages_of(const Leg& leg) const {
    std::vector<Passage> passages;
    for (const Station& station : leg.stations) {
      const bool is_last = &station == &leg.stations.back();
      if (passages.empty() || is_last || marks_.of.contains(station.point.get()))
        passages.push_back({station.point.get(), station.faces, station.turning});
      const auto more = marks_.after.find(station.point.get());
      if (is_last || more == marks_.after.end()) continue;
      for (const PointPtr& point : more->second) passages.push_back({point.get()});
    }
    return passages;
  }

  StationProof station(const Passage& passage, const Leg& leg) {
    Point& point = *passage.point;
    StationProof proof;
    long bits = bits_[&point];
    if (const auto mark = marks_.of.find(&point); mark != marks_.of.end()) {
      proof.mark = mark->second;
      bits = std::max(bits, mark->second.bits);
    }
    const int face = std::countr_zero(passage.faces);
    const Mask must_not_turn = bit(face / 2) | (watched_ == no_axis ? 0 : bit(watched_));
    if (std::has_single_bit(passage.faces) && (passage.turning & must_not_turn) == 0) proof.face = face;
    const bool is_algebraic = passage.faces != 0 && !proof.face;
    // Where events were merged, the equality may have been proved at another object for the same point.
    for (Mask left = is_algebraic ? passage.faces : 0; left != 0 && point.exact() == nullptr;
         left &= left - 1)
      static_cast<void>(point.compare_with_face(std::countr_zero(left) / 2, std::countr_zero(left) % 2));
    proof.point = solve::certify_point(point, chart_of(leg).place, bits + passage.lost_bits, is_algebraic);
    return proof;
  }

  const Curve& curve_;
  const Marks& marks_;
  solve::Scribe& scribe_;
  int watched_;
  solve::Lens lens_;
  std::unordered_map<const Point*, long> bits_;
};

}  // namespace

CurveProof certify(const Curve& curve, const std::vector<long>& exponents, const Marks& marks, int watched) {
  CurveProof proof;
  solve::Scribe scribe(exponents);
  try {
    std::vector<int> chart_numbers(curve.atlas.charts().size());
    int next = 0;
    ArcScribe arcs(curve, marks, scribe, watched);
    for (const Arc& arc : curve.arcs) {
      proof.arcs.push_back(arcs.write(arc));
      for (const Leg& leg : arc.legs) chart_numbers[leg.chart] = next++;
    }
    proof.cover = scribe.cover(*curve.cover.witness, chart_numbers);
  } catch (const Undecided& error) {
    return {error.what(), {}, {}, {}};
  }
  proof.bases = scribe.take_bases();
  return proof;
}

}  // namespace verisect::trace
