// Attributes, varyings, fragment outputs and transform feedback.
#include <algorithm>
#include <set>

#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

uint32_t location_mask(uint32_t first, uint32_t count) {
  return ((1U << count) - 1) << first;
}

void mark(LocationTypes& locations, uint32_t mask, NumericType type) {
  locations.mask |= mask;
  for (const uint32_t location : SetBits(mask)) locations.types.at(location) = type;
}

void list(Resources& resources, const Variable& variable, Stage stage, std::optional<uint32_t> location) {
  for (const Leaf& leaf : leaves_of(variable)) {
    Resource& resource = resources.emplace_back(resource_for(leaf, stage));
    if (!location) continue;
    resource.location = static_cast<int32_t>(*location);
    resource.locations_per_element = resource.type.columns;
    *location += leaf.elements() * resource.type.columns;
  }
}

// ES 3.1 §11.1.1
void assign_attribute_locations(const Environment& environment, const Shader& vertex, Program& program) {
  const uint32_t limit = environment.vertex_attributes;
  const auto place = [&](const Variable& attribute, uint32_t location) {
    mark(program.attributes, location_mask(location, attribute.locations()), attribute.type.numeric);
    program.attribute_locations[attribute.name] = location;
  };

  std::vector<const Variable*> unplaced;
  uint32_t claimed = 0;
  for (const Variable& attribute : vertex.inputs) {
    if (attribute.is_built_in()) continue;
    const auto bound = program.request.attribute_bindings.find(attribute.name);
    if (!attribute.location && bound == program.request.attribute_bindings.end()) {
      if (attribute.used) unplaced.push_back(&attribute);
      continue;
    }
    const uint32_t location = attribute.location ? *attribute.location : bound->second;
    if (uint64_t{location} + attribute.locations() > limit) {
      if (!attribute.used) continue;
      fail("attribute '%s' does not fit below location %u", attribute.name.c_str(), limit);
    }
    // GLSL ES 1.00 allows aliasing. Later versions forbid it even between attributes that are not used.
    const uint32_t locations = location_mask(location, attribute.locations());
    if (vertex.version > 100 && (claimed & locations) != 0) {
      fail("attribute '%s' shares a location with another", attribute.name.c_str());
    }
    claimed |= locations;
    if (attribute.used) place(attribute, location);
  }

  // Matrices first, while there are still runs of free locations.
  std::ranges::stable_sort(unplaced, std::greater(), &Variable::locations);
  for (const Variable* attribute : unplaced) {
    const uint32_t count = attribute->locations();
    uint32_t location = 0;
    while (location + count <= limit && (program.attributes.mask & location_mask(location, count)) != 0)
      ++location;
    if (location + count > limit) fail("there is no room for attribute '%s'", attribute->name.c_str());
    place(*attribute, location);
  }
}

void assign_colors(const Environment& environment, const Shader& fragment, Program& program) {
  const uint32_t all = location_mask(0, environment.draw_buffers);
  const auto declared = std::ranges::count(fragment.outputs, false, &Variable::is_built_in);
  for (const Variable& output : fragment.outputs) {
    if (output.name == "gl_FragColor" && output.used) {
      mark(program.colors, fragment.broadcasts_color ? all : 1, NumericType::floating);
    } else if (output.name == "gl_FragData") {
      mark(program.colors, fragment.frag_data_mask & all, NumericType::floating);
    } else if (!output.is_built_in()) {
      // GLSL ES 3.00 §4.3.8.2
      if (declared > 1 && !output.location)
        fail("output '%s' needs a location, since the fragment shader has more than one",
             output.name.c_str());
      const uint32_t location = output.location.value_or(0);
      if (uint64_t{location} + output.locations() > environment.draw_buffers) {
        fail("output '%s' does not fit below location %u", output.name.c_str(), environment.draw_buffers);
      }
      if (output.used) mark(program.colors, location_mask(location, output.locations()), output.type.numeric);
    }
  }
}

// Varyings are packed by components, so any mix of types that adds up to the limit fits.
void check_varying_limit(const Environment& environment, const std::vector<Variable>& varyings, bool count) {
  uint64_t components = 0;
  for (const Variable& varying : varyings) {
    if (varying.is_built_in()) continue;
    if (varying.used && count) components += varying.components();
    if (varying.location && uint64_t{*varying.location} + varying.locations() > environment.varying_vectors) {
      fail("'%s' does not fit below location %u", varying.name.c_str(), environment.varying_vectors);
    }
  }
  if (components > uint64_t{environment.varying_vectors} * 4) {
    fail("the varyings need more than %u vectors", environment.varying_vectors);
  }
}

// Varyings match by location, or else by name (ES 3.1 §7.4.1).
using VaryingKey = std::pair<std::optional<uint32_t>, std::string_view>;

VaryingKey key_of(const Variable& varying) {
  return {varying.location, varying.location ? std::string_view() : varying.name};
}

const char* varying_difference(const Shader& vertex, const Variable& output, const Variable& input,
                               bool exact) {
  if (const char* difference = type_difference(output, input, exact)) return difference;
  if (output.flat != input.flat) return "interpolation";
  if (vertex.version == 100 && output.invariant != input.invariant &&
      !(vertex.all_invariant && input.invariant)) {
    return "invariance";
  }
  return nullptr;
}

// The leaf that a feedback varying names. If it names one element, that is in the path.
Leaf captured_leaf(const Shader& vertex, const std::string& name, uint32_t& id) {
  const auto [base, element] = split_subscript(name);
  for (const Variable& output : vertex.outputs) {
    if (!name.starts_with(output.name)) continue;
    id = output.id;
    for (Leaf& leaf : leaves_of(output)) {
      if (leaf.name == name) return leaf;
      if (leaf.name != base || !leaf.array || !element || *element >= leaf.array->size) continue;
      leaf.path.push_back(*element);
      leaf.array.reset();
      return leaf;
    }
  }
  fail("feedback varying '%s' is not an output of the vertex shader", name.c_str());
}

bool overlap(const Capture& a, const Capture& b) {
  const auto shorter = static_cast<ptrdiff_t>(std::min(a.path.size(), b.path.size()));
  return a.id == b.id && std::equal(a.path.begin(), a.path.begin() + shorter, b.path.begin());
}

}  // namespace

std::vector<Varying> match_varyings(const Shader& vertex, const Shader& fragment, bool exact) {
  // GLSL ES 1.00 §4.6.4
  if (fragment.invariant_position && !vertex.invariant_position && !vertex.all_invariant) {
    fail("gl_FragCoord is invariant and gl_Position is not");
  }
  if (fragment.invariant_point && !vertex.invariant_point && !vertex.all_invariant) {
    fail("gl_PointCoord is invariant and gl_PointSize is not");
  }

  std::map<VaryingKey, const Variable*> outputs;
  for (const Variable& output : vertex.outputs) outputs.emplace(key_of(output), &output);
  std::vector<Varying> varyings;
  std::set<const Variable*> matched;
  for (const Variable& input : fragment.inputs) {
    if (input.is_built_in()) continue;
    const Variable* output = outputs[key_of(input)];
    if (!output) {
      if (input.used || exact) fail("no output of the vertex shader matches '%s'", input.name.c_str());
      continue;
    }
    if (const char* difference = varying_difference(vertex, *output, input, exact)) {
      fail("the two stages declare '%s' with different %s", input.name.c_str(), difference);
    }
    matched.insert(output);
    if (input.used) varyings.push_back({output, &input});
  }
  for (const Variable& output : vertex.outputs) {
    if (exact && !output.is_built_in() && !matched.contains(&output)) {
      fail("no input of the fragment shader matches '%s'", output.name.c_str());
    }
  }
  return varyings;
}

void link_inputs_and_outputs(const Environment& environment, Program& program) {
  const Shader* vertex = program.request.shader(Stage::vertex);
  const Shader* fragment = program.request.shader(Stage::fragment);
  if (vertex) {
    assign_attribute_locations(environment, *vertex, program);
    check_varying_limit(environment, vertex->outputs, !fragment);
  }
  if (fragment) {
    assign_colors(environment, *fragment, program);
    check_varying_limit(environment, fragment->inputs, true);
  }

  const Shader& first = vertex ? *vertex : fragment ? *fragment : *program.request.shader(Stage::compute);
  for (const Variable& input : first.inputs) {
    const auto assigned = program.attribute_locations.find(input.name);
    const bool is_attribute = assigned != program.attribute_locations.end();
    if (input.used)
      list(program.inputs, input, first.stage, is_attribute ? assigned->second : input.location);
  }
  const Shader& last = fragment ? *fragment : first;
  for (const Variable& output : last.outputs) {
    const bool is_color = fragment && !output.is_built_in();
    if (output.used)
      list(program.outputs, output, last.stage, is_color ? output.location.value_or(0) : output.location);
  }
}

// ES 3.1 §11.1.2.1
void link_feedback(const Environment& environment, Program& program) {
  const LinkRequest& request = program.request;
  const Shader* vertex = request.shader(Stage::vertex);
  const uint32_t limit = request.separate_feedback ? environment.feedback_separate_components
                                                   : environment.feedback_interleaved_components;
  for (const std::string& name : request.feedback_varyings) {
    if (!vertex) fail("there are feedback varyings and no vertex shader");
    if (request.separate_feedback || program.feedback_strides.empty()) program.feedback_strides.push_back(0);
    if (program.feedback_strides.size() > kMaxFeedbackBuffers) fail("there are too many feedback varyings");
    uint32_t& stride = program.feedback_strides.back();

    Capture capture{.buffer = static_cast<uint32_t>(program.feedback_strides.size() - 1), .word = stride / 4};
    const Leaf leaf = captured_leaf(*vertex, name, capture.id);
    capture.path = leaf.path;
    if (std::ranges::any_of(program.captures,
                            [&](const Capture& other) { return overlap(capture, other); })) {
      fail("feedback varying '%s' is captured twice", name.c_str());
    }
    stride += leaf.elements() * leaf.variable->type.components() * 4;
    if (stride / 4 > limit) fail("a feedback buffer would get more than %u components", limit);

    program.captures.push_back(std::move(capture));
    program.feedback_varyings.emplace_back(resource_for(leaf, Stage::vertex)).name = name;
  }
}

}  // namespace paneless::shader
