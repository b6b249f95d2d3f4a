// What `deform` finds, as JSON and as a few lines for a person.
#include <fmt/ranges.h>

#include <algorithm>

#include "interfaces/formats/deformed.hpp"
#include "interfaces/formats/write/json_text.hpp"

namespace verisect::formats {
namespace {

constexpr std::size_t shown_events = 40;

/// The members, without braces.
std::string place_members(std::span<const deform::Foot> feet, std::span<const RationalInterval> xyz) {
  std::string text =
      R"("patches": [)" + joined(feet, ", ", [](const deform::Foot& foot) { return json(foot.patch); }) + ']';
  for (std::size_t k = 0; k < feet.size(); ++k) {
    if (feet[k].parameters) text += fmt::format(R"(, "{}": {})", "abc"[k], box_json(*feet[k].parameters));
  }
  return text + R"(, "xyz": )" + box_json(xyz);
}

std::string interval_json(const deform::Span& span, bool has_history) {
  return fmt::format(R"({{"time": {}, "sample": {}, "summary": {{{}}}{}}})", json(span.time),
                     json(span.sample), summary_members(span.summary),
                     has_history ? fmt::format(R"(, "components": {})", span.components) : "");
}

std::string open_span_json(const deform::OpenSpan& open) {
  return fmt::format(R"({{"time": {}, "reason": {}, "contact": {}}})", json(open.time),
                     quoted_json(open.reason), open.contact ? json(*open.contact) : "null");
}

std::string irregular_json(const deform::Irregular& region) {
  return fmt::format(R"({{"surface": "{}", "patch": {}, "parameters": {}, "time": {}}})",
                     "ab"[region.surface], region.patch, box_json(region.parameters), json(region.time));
}

std::string frame_json(const deform::Frame& frame) {
  const auto point = [](const deform::TrackedPoint& at) {
    std::string text = fmt::format(R"({{"xyz": {}, "patches": {})", at.xyz, at.patches);
    for (std::size_t k = 0; k < 2; ++k) {
      if (at.parameters[k]) text += fmt::format(R"(, "{}": {})", "ab"[k], *at.parameters[k]);
    }
    return text + '}';
  };
  const auto curve = [&](const deform::TrackedCurve& tracked) {
    return fmt::format(R"({{"component": {}, "closed": {}, "polyline": [{}]}})", tracked.component,
                       json(tracked.is_closed), joined(tracked.points, ", ", point));
  };
  return fmt::format(R"({{"time": {}, "interval": {}, "tracked": {}, "curves": [{}]}})", json(frame.time),
                     frame.span ? json(*frame.span) : "null", json(frame.is_tracked),
                     joined(frame.curves, ",\n      ", curve));
}

void add_triples(ResultObject& object, const deform::Triples& triples) {
  object.add("triple_events", one_per_line(triples.events, [](const deform::TripleEvent& event) {
               return fmt::format(R"({{"time": {}, "change": {}, {}}})", json(event.time), event.change,
                                  place_members(event.point.feet, event.point.xyz));
             }));
  object.add("triple_intervals", one_per_line(triples.spans, [](const deform::TripleSpan& span) {
               const auto point = [](const deform::TriplePoint& at) {
                 return '{' + place_members(at.feet, at.xyz) + '}';
               };
               return fmt::format(R"({{"time": {}, "sample": {}, "points": [{}]}})", json(span.time),
                                  json(span.sample), joined(span.points, ", ", point));
             }));
}

std::size_t count_of(const deform::Result& result, std::size_t kind) {
  return std::ranges::count(result.events, static_cast<deform::Kind>(kind), &deform::Event::kind);
}

std::string roughly(const RationalInterval& time) {
  return fmt::format("t from {:.6g} to {:.6g}", nearest_double(time.lo), nearest_double(time.hi));
}

std::string event_line(const deform::Result& result, std::size_t index, long digits) {
  const deform::Event& event = result.events[index];
  std::string text =
      fmt::format("  {}  {} at ({})", coordinate("t", event.time, digits), name_of(event.kind),
                  joined(event.xyz, ", ", [](const RationalInterval& x) {
                    return fmt::format("{:.6g}", x.contains(Rational(0)) ? 0 : nearest_double(x.midpoint()));
                  }));
  for (std::size_t k = 0; result.history && k < result.history->size(); ++k) {
    const deform::Change& change = (*result.history)[k];
    if (!change.events.empty() && change.events.back() == index)
      text += fmt::format(": components {} become {}", change.before, change.after);
  }
  return text + '\n';
}

std::string timeline_lines(const deform::Result& result, long digits) {
  std::string text;
  auto span = result.spans.begin();
  auto open = result.open_spans.begin();
  const auto up_to = [&](const Rational* time) {
    for (;;) {
      const bool has_span = span != result.spans.end() && (time == nullptr || span->time.hi <= *time),
                 has_open = open != result.open_spans.end() && (time == nullptr || open->time.hi <= *time);
      if (has_span && (!has_open || span->time.hi <= open->time.lo)) {
        text += fmt::format("      {}\n", describe(span++->summary));
      } else if (has_open) {
        text += fmt::format("  {}  undecided: {}\n", roughly(open->time), printable(open->reason));
        ++open;
      } else {
        return;
      }
    }
  };
  for (std::size_t k = 0; k < std::min(result.events.size(), shown_events); ++k) {
    up_to(&result.events[k].time.lo);
    text += event_line(result, k, digits);
  }
  if (result.events.size() <= shown_events) up_to(nullptr);
  return text + remainder_line(result.events.size(), shown_events);
}

std::string triple_lines(const deform::Triples& triples, long digits) {
  std::string text = "on all three surfaces:\n";
  auto span = triples.spans.begin();
  for (std::size_t k = 0; k <= std::min(triples.events.size(), shown_events - 1); ++k) {
    const bool is_last = k == triples.events.size();
    for (; span != triples.spans.end() && (is_last || span->time.hi <= triples.events[k].time.lo); ++span)
      text += fmt::format("      {}\n", counted(span->points.size(), "point"));
    if (!is_last)
      text += fmt::format("  {}  {:+}\n", coordinate("t", triples.events[k].time, digits),
                          triples.events[k].change);
  }
  return text + remainder_line(triples.events.size(), shown_events);
}

}  // namespace

std::string claimed_summary(const deform::Result& result) {
  std::string text;
  for (std::size_t kind = 0; kind < deform::kinds; ++kind)
    text += fmt::format(R"({}"{}": {})", kind == 0 ? "{" : ", ", name_of(static_cast<deform::Kind>(kind)),
                        count_of(result, kind));
  return text + '}';
}

std::string claimed_events(const deform::Result& result) {
  return one_per_line(result.events, [](const deform::Event& event) {
    return fmt::format(R"({{"time": {}, "kind": "{}", {}}})", json(event.time), name_of(event.kind),
                       place_members(event.feet, event.xyz));
  });
}

std::string result_json(const deform::Result& result) {
  ResultObject object("deform", result.status, result.reason);
  object.add("summary", claimed_summary(result));
  object.add("events", claimed_events(result));
  object.add("intervals", one_per_line(result.spans, [&](const deform::Span& span) {
               return interval_json(span, result.history.has_value());
             }));
  object.add("open_intervals", one_per_line(result.open_spans, open_span_json));
  object.add("irregular", one_per_line(result.irregular, irregular_json));
  if (result.history) {
    object.add("history", one_per_line(*result.history, [](const deform::Change& change) {
                 return fmt::format(R"({{"events": {}, "before": {}, "after": {}}})", change.events,
                                    change.before, change.after);
               }));
  }
  if (!result.frames.empty()) object.add("frames", one_per_line(result.frames, frame_json));
  if (result.triples) add_triples(object, *result.triples);
  return std::move(object).finish(result.stats);
}

std::string report(const deform::Result& result, long bits) {
  std::string kinds;
  for (std::size_t kind = 0; kind < deform::kinds; ++kind) {
    if (count_of(result, kind) > 0)
      kinds += fmt::format("{} {} {}", kinds.empty() ? ":" : ",", count_of(result, kind),
                           name_of(static_cast<deform::Kind>(kind)));
  }
  std::string text = result.status == Status::certified
                         ? "certified: "
                         : fmt::format("undecided: {}\nproved so far: ", printable(result.reason));
  text += counted(result.events.size(), "event") + kinds + '\n' + timeline_lines(result, digits_for(bits));
  if (result.triples) text += triple_lines(*result.triples, digits_for(bits));
  if (!result.irregular.empty())
    text += fmt::format("a surface may have no tangent plane in {}; --json lists them\n",
                        counted(result.irregular.size(), "region"));
  if (!result.frames.empty())
    text += fmt::format("{}; --json has the polylines\n", counted(result.frames.size(), "frame"));
  return text + stats_line(result.stats);
}

}  // namespace verisect::formats
