// Certificates, in the format of proofs/certificate.md.
//
// Everything is appended to one string, since writing must cost far less than solving.
#include <algorithm>
#include <charconv>
#include <cstring>
#include <span>

#include "certified/curve/certify.hpp"
#include "certified/deform/certify.hpp"
#include "certified/intersect/certify.hpp"
#include "certified/sweep/certify.hpp"
#include "interfaces/formats/deformed.hpp"
#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/write/claims.hpp"

namespace verisect::formats {
namespace {

/// mantissa * 2^exponent.
struct Dyadic {
  const Integer& mantissa;
  long exponent;
};

class Writer {
 public:
  Writer(std::string_view job, std::string_view summary) {
    text_.reserve(1U << 16U);
    put("{\"format\": 1, \"problem\": \"", job, "\",\n\"summary\": ", summary);
  }

  template <class... Parts>
  void put(const Parts&... parts) {
    (add(parts), ...);
  }

  template <class Items, class Write>
  void list(const Items& items, std::string_view separator, Write write) {
    text_ += '[';
    for (const auto& item : items) {
      if (&item != &*items.begin()) text_ += separator;
      write(item);
    }
    text_ += ']';
  }

  /// Each on a line of its own, so that a line number names a step.
  template <class Items>
  void lines(const Items& items) {
    list(items, ",\n", [&](const auto& item) { add(item); });
  }

  std::string unchecked(std::string_view reason) && {
    put(",\n\"proof\": {\"unchecked\": ", quoted_json(reason));
    return std::move(*this).finish();
  }

  std::string finish() && { return std::move(text_ += "}}\n"); }

 private:
  void add(std::string_view text) { text_ += text; }

  void add(std::integral auto number) {
    std::array<char, 24> digits;  // NOLINT(cppcoreguidelines-pro-type-member-init): filled by the next call
    text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  }

  template <class Item>
  void add(const std::vector<Item>& items) {
    list(items, ",", [&](const Item& item) { add(item); });
  }

  template <class Item, std::size_t size>
  void add(const std::array<Item, size>& items) {
    list(items, ",", [&](const Item& item) { add(item); });
  }

  void add_digits(mpz_srcptr number, int base) {
    const std::size_t start = text_.size();
    text_.resize(start + mpz_sizeinbase(number, base) + 2);
    text_.resize(start + std::strlen(mpz_get_str(&text_[start], base, number)));
  }

  /// A long one goes in a string, which no reader of JSON rounds.
  void add(const Integer& number) {
    if (mpz_sizeinbase(number.get_mpz_t(), 2) <= 53) return add(number.get_si());
    text_ += '"';
    add_digits(number.get_mpz_t(), 10);
    text_ += '"';
  }

  void add(const Dyadic& number) {
    const mp_bitcnt_t zeros = number.mantissa == 0 ? 0 : mpz_scan1(number.mantissa.get_mpz_t(), 0);
    scratch_ = abs(number.mantissa) >> zeros;
    text_ += number.mantissa < 0 ? "\"-0x" : "\"0x";
    add_digits(scratch_.get_mpz_t(), 16);
    put("p", number.mantissa == 0 ? 0 : number.exponent + static_cast<long>(zeros), "\"");
  }

  void add_dyadic(const Rational& x) {
    add(Dyadic{x.get_num(), 1 - static_cast<long>(mpz_sizeinbase(x.get_den_mpz_t(), 2))});
  }

  void add_dyadic(const RationalInterval& side) {
    text_ += '[';
    add_dyadic(side.lo);
    text_ += ',';
    add_dyadic(side.hi);
    text_ += ']';
  }

  /// As a result has it.
  void add(const RationalInterval& side) {
    for (const Rational* end : {&side.lo, &side.hi}) {
      text_ += end == &side.lo ? "[\"" : "\",\"";
      add_digits(end->get_num_mpz_t(), 10);
      if (end->get_den() == 1) continue;
      // Most ends share their denominator with the one before.
      if (end->get_den() != denominator_) denominator_text_ = '/' + (denominator_ = end->get_den()).get_str();
      text_ += denominator_text_;
    }
    text_ += "\"]";
  }

  void add(const solve::RowBasis& basis) {
    put("[", basis.exponent);
    for (const Integer& entry : basis.entries) put(",", entry);
    text_ += ']';
  }

  void add_rows(int basis, int exponent, std::span<const double> entries) {
    put("[", basis, ",", exponent);
    for (const double entry : entries) {
      text_ += ',';
      std::fabs(entry) < 0x1p53 ? add(static_cast<long>(entry)) : add(Integer(entry));
    }
    text_ += ']';
  }

  /// The members, without braces.
  void add(const solve::ViewProof& view) {
    if (view.axis != no_axis) put("\"axis\":", view.axis, ",");
    put("\"box\":");
    list(view.box, ",", [&](const RationalInterval& side) { add_dyadic(side); });
    put(",\"rows\":");
    add_rows(view.rows.basis, view.rows.exponent, view.rows.entries);
  }

  void add_step(const solve::StepProof& step, std::span<const double> entries,
                std::span<const solve::Slice> slices) {
    if (step.rule == solve::Step::Rule::halved) return add(step.axis);
    if (step.rule == solve::Step::Rule::excluded) return add_rows(step.basis, step.exponent, entries);
    text_ += '{';
    if (step.axis != no_axis) put("\"axis\":", step.axis, ",");
    put("\"rows\":");
    add_rows(step.basis, step.exponent, entries);
    put(",\"cuts\":");
    list(slices.first(slices.size() - 1), ",",
         [&](const solve::Slice& slice) { add_dyadic(Rational(slice.end)); });
    put(",\"charts\":");
    list(slices, ",", [&](const solve::Slice& slice) { slice.chart < 0 ? add("null") : add(slice.chart); });
    text_ += '}';
  }

  void add(const solve::CoverProof& cover) {
    std::span entries(cover.entries);
    std::span slices(cover.slices);
    list(cover.steps, ",\n", [&](const solve::StepProof& step) {
      add_step(step, entries.first(step.entries), slices.first(step.slices));
      entries = entries.subspan(step.entries);
      slices = slices.subspan(step.slices);
    });
  }

  /// The members, without braces.
  void add(const solve::PointProof& point) {
    if (const std::optional<solve::AlgebraicProof>& exact = point.algebraic) {
      put("\"modulus\":", exact->modulus, ",\"root\":[");
      add_dyadic(exact->root);
      return put("],\"coordinates\":", exact->coordinates, ",\"denominator\":", exact->denominator,
                 ",\"bits\":", point.bits);
    }
    put("\"center\":");
    list(point.center, ",", [&](const Integer& steps) { add(Dyadic{steps, -point.bits}); });
  }

  void add(const solve::Root& root) {
    put("{\"box\":", root.box, ",\"multiplicity\":", root.multiplicity.value_or(0), "}");
  }

  void add(const trace::StationProof& station) {
    put("{", station.point);
    if (station.face) put(",\"face\":", *station.face);
    if (station.mark) put(",\"vertex\":", station.mark->vertex, station.mark->shows ? ",\"shows\":true" : "");
    text_ += '}';
  }

  void add(const trace::LegProof& leg) {
    put("{", leg.chart, ",\n\"points\":");
    lines(leg.stations);
    const auto write = [&](const trace::SpanProof& span) {
      if (const auto* view = std::get_if<solve::ViewProof>(&span)) return put("\n{", *view, "}");
      if (const auto* cut = std::get_if<Rational>(&span)) return add_dyadic(*cut);
      add("null");
    };
    put(",\n\"spans\":");
    list(leg.spans, ",", write);
    if (!leg.turns.empty()) {
      put(",\n\"turns\":");
      list(leg.turns, ",", write);
    }
    text_ += '}';
  }

  void add(const trace::ArcProof& arc) {
    put("{\"closed\":", arc.closed ? "true" : "false", ",\"start\":", arc.start, ",\n\"legs\":");
    lines(arc.legs);
    text_ += '}';
  }

  void add(const intersect::PairProof& pair) {
    put("{\"pieces\":", pair.pieces);
    if (!pair.curve.unchecked.empty()) return put(",\"unchecked\":", quoted_json(pair.curve.unchecked), "}");
    put(",\"bases\":", pair.curve.bases, ",\n\"arcs\":");
    lines(pair.curve.arcs);
    put(",\n\"cover\":", pair.curve.cover, "}");
  }

  void add(const intersect::BorderProof& border) {
    put("{\"sides\":", border.sides, ",\"numerator\":", border.numerator,
        ",\"denominator\":", border.denominator, "}");
  }

  void add(const intersect::Vertex& vertex) {
    put("{\"patches\":", vertex.patches);
    if (!vertex.implicit[0]) put(",\"a\":", vertex.parameters[0]);
    if (!vertex.implicit[1]) put(",\"b\":", vertex.parameters[1]);
    put(",\"xyz\":", vertex.xyz, "}");
  }

  void add(const intersect::Edge& edge) { put("{\"from\":", edge.from, ",\"to\":", edge.to, "}"); }

  std::string text_;
  Integer scratch_;
  Integer denominator_;
  std::string denominator_text_;
};

/// The index of the root whose box lies in `box`. Requires roots that are sorted by their lower corners.
long root_within(const RationalBox& box, const std::vector<solve::Root>& roots) {
  const auto first = std::ranges::partition_point(
      roots, [&](const solve::Root& root) { return root.box[0].lo < box[0].lo; });
  const auto found = std::find_if(first, roots.end(), [&](const solve::Root& root) {
    return std::ranges::equal(box, root.box,
                              [](const auto& outer, const auto& inner) { return outer.contains(inner); });
  });
  return found - roots.begin();
}

/// Leaves the proof's brace open.
void put_graph(Writer& writer, const intersect::Result& result) {
  writer.put(",\n\"vertices\": ");
  writer.lines(result.vertices);
  writer.put(",\n\"edges\": ", result.edges, ",\n\"proof\": {\"borders\":", result.proof->borders,
             ",\n\"pairs\":");
  writer.lines(result.proof->pairs);
}

std::string graph_certificate(Writer writer, const intersect::Result& result) {
  put_graph(writer, result);
  return std::move(writer).finish();
}

std::string unchecked_certificate(std::string_view job, std::string_view summary, std::string_view reason) {
  return Writer(job, summary).unchecked(reason);
}

}  // namespace

std::string certificate_json(const solve::Result& result) {
  const std::string summary = claimed_summary(result);
  if (result.status != Status::certified)
    return unchecked_certificate("solve", summary, "undecided: " + result.reason);
  if (!result.proof)
    return unchecked_certificate("solve", summary, "there is no rule for the method that solved it");
  const solve::Proof& proof = *result.proof;
  if (!proof.unchecked.empty()) return unchecked_certificate("solve", summary, proof.unchecked);
  Writer writer("solve", summary);
  writer.put(",\n\"roots\": ");
  writer.lines(result.roots);
  writer.put(",\n\"proof\": {\"bases\":", proof.bases, ",\n\"charts\":");
  writer.list(proof.roots, ",\n", [&](const solve::RootProof& root) {
    writer.put("{", root.chart, ",\"point\":{", root.point, "}");
    if (!root.reported.empty()) writer.put(",\"root\":", root_within(root.reported, result.roots));
    writer.put("}");
  });
  writer.put(",\n\"cover\":", proof.cover);
  return std::move(writer).finish();
}

std::string certificate_json(const curve::Result& result) {
  const std::string summary = claimed_summary(result);
  if (result.status != Status::certified)
    return unchecked_certificate("curve", summary, "undecided: " + result.reason);
  if (!result.proof) return unchecked_certificate("curve", summary, "no proof was recorded");
  const trace::CurveProof& proof = result.proof->curve;
  if (!proof.unchecked.empty()) return unchecked_certificate("curve", summary, proof.unchecked);
  Writer writer("curve", summary);
  writer.put(",\n\"proof\": {\"bases\":", proof.bases, ",\n\"arcs\":");
  writer.lines(proof.arcs);
  writer.put(",\n\"cover\":", proof.cover);
  return std::move(writer).finish();
}

std::string certificate_json(const intersect::Result& result) {
  const std::string summary = claimed_summary(result);
  if (result.status != Status::certified)
    return unchecked_certificate("intersect", summary, "undecided: " + result.reason);
  if (!result.proof) return unchecked_certificate("intersect", summary, "no proof was recorded");
  return graph_certificate(Writer("intersect", summary), result);
}

std::string certificate_json(const sweep::Result& result) {
  const std::string summary = claimed_summary(result);
  if (result.graph.status != Status::certified)
    return unchecked_certificate("sweep", summary, "undecided: " + result.graph.reason);
  if (!result.proof || !result.graph.proof)
    return unchecked_certificate("sweep", summary, "no proof was recorded");
  if (!result.proof->unchecked.empty())
    return unchecked_certificate("sweep", summary, result.proof->unchecked);
  Writer writer("sweep", summary);
  if (result.proof->degrees) writer.put(",\n\"degrees\": ", *result.proof->degrees);
  if (result.proof->space) writer.put(",\n\"space\": ", *result.proof->space);
  return graph_certificate(std::move(writer), result.graph);
}

std::string certificate_json(const deform::Result& result) {
  const std::string summary = claimed_summary(result);
  if (result.status != Status::certified)
    return unchecked_certificate("deform", summary, "undecided: " + result.reason);
  if (!result.proof) return unchecked_certificate("deform", summary, "no proof was recorded");
  if (!result.proof->unchecked.empty())
    return unchecked_certificate("deform", summary, result.proof->unchecked);
  Writer writer("deform", summary);
  writer.put(",\n\"events\": ", claimed_events(result), ",\n\"intervals\": ");
  writer.list(result.proof->slices, ",\n", [&](const deform::SliceProof& slice) {
    writer.put("{\"sample\":\"", slice.sample.get_str(),
               "\",\"slice\":{\"summary\":", claimed_summary(slice.graph));
    put_graph(writer, slice.graph);
    writer.put("}}}");
  });
  writer.put(",\n\"proof\": {\"encounters\":");
  writer.list(result.proof->encounters, ",\n", [&](const deform::EncounterProof& encounter) {
    writer.put("{\"strata\":", encounter.strata, ",\"chart\":", encounter.chart,
               ",\"bases\":", encounter.roots.bases, ",\n\"charts\":");
    writer.list(encounter.roots.roots, ",\n", [&](const solve::RootProof& root) {
      writer.put("{", root.chart, ",\"point\":{", root.point, "}}");
    });
    writer.put(",\n\"cover\":", encounter.roots.cover, "}");
  });
  return std::move(writer).finish();
}

}  // namespace verisect::formats
