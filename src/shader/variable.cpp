#include "shader/variable.h"

#include <algorithm>
#include <charconv>

#include "shader/environment.h"
#include "shader/error.h"

namespace paneless::shader {
namespace {

Leaf step_into(const Leaf& outer, const std::string& suffix, uint32_t offset) {
  return {outer.name + suffix, outer.variable, {}, outer.offset + offset};
}

// `place` is inside `depth` of its variable's arrays.
void collect(Leaf place, size_t depth, bool first_only, std::vector<Leaf>& leaves) {
  const Variable& variable = *place.variable;
  const size_t remaining = variable.dimensions.size() - depth;
  if (variable.members.empty() && remaining <= 1) {
    if (remaining == 1) place.array = variable.dimensions.back();
    leaves.push_back(std::move(place));
  } else if (remaining > 0) {
    const Dimension dimension = variable.dimensions[depth];
    for (uint32_t i = 0; i < (first_only ? 1 : dimension.size); ++i) {
      collect(step_into(place, format_text("[%u]", i), i * dimension.stride), depth + 1, false, leaves);
    }
  } else {
    for (const Variable& member : variable.members) {
      Leaf inner = step_into(place, "." + member.name, member.offset);
      inner.variable = &member;
      collect(std::move(inner), 0, false, leaves);
    }
  }
}

// Stops growing just above the limit.
uint64_t count_leaves(const Variable& variable, bool first_only) {
  uint64_t count = variable.members.empty() ? 1 : 0;
  for (const Variable& member : variable.members) count += count_leaves(member, false);
  const size_t leaf_dimensions = variable.members.empty() ? 1 : 0;
  for (size_t i = first_only ? 1 : 0; i + leaf_dimensions < variable.dimensions.size(); ++i)
    count = std::min<uint64_t>(count, kMaxResources + 1) * variable.dimensions[i].size;
  return std::min<uint64_t>(count, kMaxResources + 1);
}

uint32_t sum_over_members(const Variable& variable, uint32_t (Variable::*measure)() const) {
  uint32_t sum = 0;
  for (const Variable& member : variable.members) sum += (member.*measure)();
  return sum;
}

}  // namespace

uint32_t element_count(std::span<const Dimension> dimensions) {
  uint32_t product = 1;
  for (const Dimension& dimension : dimensions) product *= dimension.size;
  return product;
}

uint32_t Variable::words() const {
  return elements() * (members.empty() ? type.words() : sum_over_members(*this, &Variable::words));
}

uint32_t Variable::locations() const {
  return elements() * (members.empty() ? type.locations() : sum_over_members(*this, &Variable::locations));
}

std::vector<Leaf> leaves_of(const Variable& variable, const std::string& prefix, bool first_only) {
  const uint64_t count = count_leaves(variable, first_only);
  if (count > kMaxResources)
    fail("'%s' has more than %zu members and elements to list", variable.name.c_str(), kMaxResources);
  std::vector<Leaf> leaves;
  leaves.reserve(count);
  collect({prefix + variable.name, &variable, {}, variable.offset}, 0, first_only, leaves);
  return leaves;
}

std::string subscripts_of(std::span<const Dimension> dimensions, uint32_t index) {
  std::string text;
  for (auto it = dimensions.rbegin(); it != dimensions.rend(); index /= it++->size)
    text.insert(0, format_text("[%u]", index % it->size));
  return text;
}

std::pair<std::string_view, std::optional<uint32_t>> split_subscript(std::string_view name) {
  const size_t bracket = name.rfind('[');
  if (bracket == std::string_view::npos || !name.ends_with(']')) return {name, std::nullopt};
  const std::string_view digits = name.substr(bracket + 1, name.size() - bracket - 2);
  uint32_t index = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), index);
  if (digits != std::to_string(index)) return {name, std::nullopt};
  return {name.substr(0, bracket), index};
}

const Variable* find_variable(const std::vector<Variable>& variables, std::string_view name) {
  const auto found = std::ranges::find(variables, name, &Variable::name);
  return found != variables.end() ? &*found : nullptr;
}

}  // namespace paneless::shader
