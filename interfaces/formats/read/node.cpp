#include "interfaces/formats/read/node.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "interfaces/formats/read/expression.hpp"
#include "interfaces/formats/read/suggest.hpp"

namespace verisect::formats {
namespace {

using Kind = JsonValue::Kind;

std::string_view noun(Kind kind) {
  constexpr std::array nouns{"null", "true or false", "a number", "a string", "a list", "an object"};
  return nouns.at(static_cast<std::size_t>(kind));
}

const JsonValue* member_of(const JsonValue& object, std::string_view key) {
  const auto member = std::ranges::find(object.children, key, &JsonValue::key);
  return member == object.children.end() ? nullptr : &*member;
}

const JsonValue* item_of(const JsonValue& array, std::string_view digits) {
  std::size_t index = array.children.size();
  std::from_chars(digits.data(), digits.data() + digits.size(), index);
  return index < array.children.size() ? &array.children[index] : nullptr;
}

}  // namespace

Node::Node(Source source) {
  JsonValue root = parse_json(source);
  document_ = std::make_shared<const Document>(Document{std::move(source), std::move(root)});
  value_ = &document_->root;
}

Node Node::at(const JsonValue& value) const {
  Node node = *this;
  node.value_ = &value;
  return node;
}

std::string Node::path() const {
  std::string path;
  for (const JsonValue* parent = &document_->root; parent != value_;) {
    const auto child = std::ranges::upper_bound(parent->children, value_->offset, {}, &JsonValue::offset) - 1;
    if (parent->kind == Kind::array) {
      path += fmt::format("[{}]", child - parent->children.begin());
    } else {
      path += (path.empty() ? "" : ".") + child->key;
    }
    parent = &*child;
  }
  return path;
}

FileError Node::error(const std::string& cause) const {
  const std::string place = path();
  return source().error_at(value_->offset, place.empty() ? cause : place + ": " + cause);
}

FileError Node::expression_error(const TextError& cause) const {
  const std::size_t before = count_characters(std::string_view(value_->text).substr(0, cause.offset()));
  return source().error_at(value_->offset,
                           fmt::format("{}, character {}: {}", path(), before + 1, cause.what()));
}

Node Node::nearest(std::string_view path) const {
  const JsonValue* value = value_;
  while (!path.empty()) {
    const std::string_view step = path.substr(0, path.find_first_of(".[", 1));
    const JsonValue* child =
        step[0] == '[' ? item_of(*value, step.substr(1)) : member_of(*value, step.substr(1));
    if (child == nullptr) break;
    value = child;
    path.remove_prefix(step.size());
  }
  return at(*value);
}

void Node::require(Kind kind) const {
  if (value_->kind != kind) throw error(fmt::format("expected {}, not {}", noun(kind), noun(value_->kind)));
}

void Node::allow_keys(const std::vector<std::string_view>& keys) const {
  require(Kind::object);
  const auto refuse = [&](const JsonValue& member, const std::string& cause) {
    const std::string place = path();
    throw source().error_at(member.offset, place.empty() ? cause : place + ": " + cause);
  };
  for (const JsonValue& member : value_->children) {
    if (std::ranges::find(keys, member.key) == keys.end()) {
      refuse(member, "unknown key " + excerpt(member.key) + "; " + suggest(member.key, keys));
    }
    if (member_of(*value_, member.key) == &member) continue;
    std::vector<std::string_view> unused = keys;
    std::erase_if(unused, [&](std::string_view key) { return member_of(*value_, key) != nullptr; });
    refuse(member, "repeated key " + excerpt(member.key) +
                       (unused.empty() ? "" : "; " + suggest(member.key, unused)));
  }
}

Node Node::member(std::string_view key) const {
  require(Kind::object);
  const JsonValue* member = member_of(*value_, key);
  if (member == nullptr) throw error("the key " + excerpt(key) + " is missing");
  return at(*member);
}

std::optional<Node> Node::find(std::string_view key) const {
  require(Kind::object);
  const JsonValue* member = member_of(*value_, key);
  if (member == nullptr || member->kind == Kind::null) return std::nullopt;
  return at(*member);
}

std::vector<Node> Node::items() const {
  require(Kind::array);
  std::vector<Node> nodes;
  nodes.reserve(value_->children.size());
  for (const JsonValue& child : value_->children) nodes.push_back(at(child));
  return nodes;
}

std::vector<Node> Node::items(std::size_t count, std::string_view what) const {
  if (value_->kind == Kind::array && value_->children.size() == count) return items();
  const std::string found =
      value_->kind == Kind::array ? std::to_string(value_->children.size()) : std::string(noun(value_->kind));
  throw error(fmt::format("expected a list of {} {}, not {}", count, what, found));
}

const std::string& Node::string() const {
  require(Kind::string);
  return value_->text;
}

std::string_view Node::one_of(const std::vector<std::string_view>& choices) const {
  if (std::ranges::find(choices, string()) != choices.end()) return string();
  throw error("unknown value " + excerpt(string()) + "; " + suggest(string(), choices));
}

std::vector<std::string> Node::names() const {
  std::vector<std::string> names;
  for (const Node& item : items()) {
    const std::string& name = item.string();
    if (!is_name(name)) {
      throw item.error(excerpt(name) + " is not a name; write a letter, then letters, digits or underscores");
    }
    if (std::ranges::find(names, name) != names.end()) throw item.error(excerpt(name) + " is repeated");
    if (names.size() == max_variables) {
      throw error(fmt::format("the number of variables is beyond the limit of {}", max_variables));
    }
    names.push_back(name);
  }
  return names;
}

const std::string& Node::scalar_text(std::string_view what) const {
  if (value_->kind == Kind::number || value_->kind == Kind::string) return value_->text;
  throw error(fmt::format("expected {}, not {}", what, noun(value_->kind)));
}

Rational Node::number(Arithmetic& arithmetic) const {
  try {
    return parse_number(scalar_text("a number"), arithmetic);
  } catch (const TextError& cause) {
    throw error(cause.what());
  }
}

Polynomial Node::equation(const std::vector<std::string>& variables, Arithmetic& arithmetic) const {
  try {
    return parse_equation(scalar_text("an expression in a string"), variables, arithmetic);
  } catch (const TextError& cause) {
    throw expression_error(cause);
  }
}

RationalFunction Node::rational_function(const std::vector<std::string>& variables,
                                         Arithmetic& arithmetic) const {
  try {
    return parse_rational_function(scalar_text("an expression in a string"), variables, arithmetic);
  } catch (const TextError& cause) {
    throw expression_error(cause);
  }
}

}  // namespace verisect::formats
