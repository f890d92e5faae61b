// A program's own inputs and outputs: where attributes and colours are, and the lists of both.
#include <algorithm>
#include <bit>

#include "shader/error.h"
#include "shader/link/steps.h"
#include "shader/spirv/location_claims.h"

namespace paneless::shader {
namespace {

uint32_t location_mask(uint32_t first, uint32_t count) {
  return ((1U << count) - 1) << first;
}

void mark(LocationTypes& locations, uint32_t mask, NumericType type) {
  locations.mask |= mask;
  for (const uint32_t location : SetBits(mask)) locations.types.at(location) = type;
}

// The first of `count` locations in a row that are not taken.
std::optional<uint32_t> find_room(uint32_t taken, uint32_t count, uint32_t limit) {
  for (uint32_t location = 0; count <= limit && location <= limit - count; ++location) {
    if ((taken & location_mask(location, count)) == 0) return location;
  }
  return std::nullopt;
}

// Unlike a varying, an attribute has one location for a vector of any number of doubles.
uint32_t attribute_locations(const Variable& attribute) {
  if (!attribute.members.empty()) fail_malformed();
  return attribute.elements() * attribute.type.columns;
}

void place_attribute(Program& program, const Variable& attribute, uint32_t first) {
  const BasicType& type = attribute.type;
  const uint32_t mask = location_mask(first, attribute_locations(attribute));
  mark(program.attributes, mask, type.is_wide ? NumericType::unsigned_integer : type.numeric);
  if (!program.attribute_locations.emplace(attribute.name, first).second) fail_malformed();
  for (const uint32_t location : SetBits(type.is_wide ? mask : 0)) {
    uint8_t& doubles = program.attribute_doubles[location];
    doubles = std::max<uint8_t>(doubles, attribute.passage.component / 2 + type.rows);
  }
}

// GL 4.6 §11.1.1 lets dvec3 and dvec4 count twice against the limit.
void place_upper_halves(Program& program, uint32_t limit) {
  uint32_t taken = program.attributes.mask;
  for (const uint32_t location : SetBits(program.attributes.mask)) {
    if (program.attribute_doubles[location] <= 2) continue;
    const std::optional<uint32_t> room = find_room(taken, 1, limit);
    if (!room)
      fail_limit("the attributes need more than %u locations, with two for each long vector of doubles",
                 limit);
    program.upper_halves[location] = *room;
    taken |= 1U << *room;
  }
}

// ES 3.2 §11.1.1
void assign_attribute_locations(const Environment& environment, const Shader& vertex, Program& program) {
  const uint32_t limit = environment.vertex_attributes;
  std::vector<const Variable*> unplaced;
  uint32_t claimed = 0;
  for (const Variable& attribute : vertex.inputs) {
    if (attribute.used && attribute.name == "gl_Vertex") place_attribute(program, attribute, 0);
    if (attribute.is_built_in()) continue;
    const auto bound = program.request.attribute_bindings.find(attribute.name);
    if (!attribute.location && bound == program.request.attribute_bindings.end()) {
      if (attribute.used) unplaced.push_back(&attribute);
      continue;
    }
    const uint32_t location = attribute.location ? *attribute.location : bound->second;
    if (uint64_t{location} + attribute_locations(attribute) > limit) {
      if (!attribute.used) continue;
      fail_limit("attribute '%s' does not fit below location %u", attribute.name.c_str(), limit);
    }
    // From GLSL ES 3.00 on, not even attributes that are not used may alias.
    const uint32_t locations = location_mask(location, attribute_locations(attribute));
    if (!vertex.is_desktop && vertex.version > 100 && (claimed & locations) != 0)
      fail("attribute '%s' shares a location with another", attribute.name.c_str());
    claimed |= locations;
    if (attribute.used) place_attribute(program, attribute, location);
  }

  // Matrices first, while there are still runs of free locations.
  std::ranges::stable_sort(unplaced, std::greater(),
                           [](const Variable* each) { return attribute_locations(*each); });
  // The other conventional attributes take what is left, so that they alias nothing.
  for (const Variable& attribute : vertex.inputs) {
    if (attribute.used && attribute.is_conventional() && attribute.name != "gl_Vertex")
      unplaced.push_back(&attribute);
  }
  for (const Variable* attribute : unplaced) {
    const auto location = find_room(program.attributes.mask, attribute_locations(*attribute), limit);
    if (!location) fail_limit("there is no room for attribute '%s'", attribute->name.c_str());
    place_attribute(program, *attribute, *location);
  }
  place_upper_halves(program, limit);
}

// GL 4.6 §15.2.3
class ColorLinker {
 public:
  ColorLinker(const Environment& environment, const Shader& fragment, Program& program)
      : environment_(environment), fragment_(fragment), program_(program) {}

  void run() {
    const auto declared = std::ranges::count(fragment_.outputs, false, &Variable::is_built_in);
    std::vector<const Variable*> unplaced;
    for (const Variable& output : fragment_.outputs) {
      if (output.is_built_in()) {
        place_built_in(output);
      } else if (const std::optional<ColorPlace> given = place_given_to(output)) {
        place(output, *given);
      } else if (declared > 1 && !fragment_.is_desktop) {  // GLSL ES 3.00 §4.3.8.2
        fail("output '%s' needs a location, since the fragment shader has more than one",
             output.name.c_str());
      } else {
        unplaced.push_back(&output);
      }
    }
    for (const Variable* output : unplaced) {
      const std::optional<uint32_t> room = find_room(taken_, output->elements(), environment_.draw_buffers);
      if (room || output->used || !fragment_.is_desktop)
        place(*output, {room.value_or(environment_.draw_buffers)});
    }
  }

 private:
  std::optional<ColorPlace> place_given_to(const Variable& output) const {
    if (output.location) return ColorPlace{*output.location, output.passage.index.value_or(0)};
    const auto& bindings = program_.request.color_bindings;
    auto bound = bindings.find(output.name);
    if (bound == bindings.end() && !output.dimensions.empty()) bound = bindings.find(output.name + "[0]");
    return bound != bindings.end() ? std::optional(bound->second) : std::nullopt;
  }

  void place_built_in(const Variable& output) {
    if (output.passage.built_in || !output.used) return;
    const bool secondary = output.name.starts_with("gl_Secondary");
    program_.color_places[output.name] = {0, secondary ? 1U : 0U};
    if (secondary) return;
    const uint32_t all = location_mask(0, environment_.draw_buffers);
    const bool has_secondary = std::ranges::any_of(fragment_.outputs, [](const Variable& each) {
      return each.used && each.name.starts_with("gl_Secondary");
    });
    const uint32_t broadcast = fragment_.broadcasts_color && !has_secondary ? all : 1;
    mark(program_.colors, output.dimensions.empty() ? broadcast : fragment_.frag_data_mask & all,
         NumericType::floating);
  }

  void place(const Variable& output, ColorPlace place) {
    const char* name = output.name.c_str();
    const uint32_t limit =
        place.index == 0 ? environment_.draw_buffers : environment_.dual_source_draw_buffers;
    if (place.index > 1 || !output.members.empty() || output.passage.component + output.type.words() > 4)
      fail_malformed();
    if (uint64_t{place.location} + output.elements() > limit)
      fail_limit("output '%s' does not fit below location %u", name, limit);

    const uint32_t locations = location_mask(place.location, output.elements());
    for (uint64_t location = place.location; location < place.location + output.elements();) {
      if (claims_[place.index].claim(location, output.passage.component, output.type.rows,
                                     output.type.numeric) != Aliasing::none)
        fail("output '%s' shares a location with another", name);
    }
    taken_ |= place.index == 0 ? locations : 0;
    program_.color_places[output.name] = place;
    if (output.used && place.index == 0) mark(program_.colors, locations, output.type.numeric);
  }

  const Environment& environment_;
  const Shader& fragment_;
  Program& program_;
  uint32_t taken_ = 0;
  // By index and location: a mask of components, and their type.
  std::array<LocationClaims<NumericType>, 2> claims_;
};

// GL 4.6 §7.3.1.1. The array that selects a vertex is listed for a plain variable, but not for a block.
void list(Resources& resources, Variable variable, Stage stage, bool is_attribute) {
  const Passage& passage = variable.passage;
  const uint32_t locations_per_vertex = variable.locations();
  if (passage.vertices != 0 && !passage.block)
    variable.dimensions.insert(variable.dimensions.begin(), {passage.vertices});
  uint32_t skipped = 0;
  for (const Leaf& leaf : leaves_of(variable, block_prefix(variable))) {
    Resource& resource = resources.emplace_back(resource_for(leaf, stage));
    resource.patch = passage.patch;
    resource.component = passage.component;
    if (!variable.location || variable.is_built_in()) continue;
    resource.location =
        static_cast<int32_t>(*variable.location + skipped % std::max(locations_per_vertex, 1U));
    if (passage.index) resource.location_index = static_cast<int32_t>(*passage.index);
    resource.locations_per_element = is_attribute ? resource.type.columns : resource.type.locations();
    skipped += leaf.elements() * resource.locations_per_element;
  }
}

}  // namespace

std::string block_prefix(const Variable& variable) {
  const std::optional<Membership>& block = variable.passage.block;
  return block && block->has_instance_name ? block->name + "." : "";
}

void link_inputs_and_outputs(const Environment& environment, Program& program) {
  const LinkRequest& request = program.request;
  if (const Shader* vertex = request.shader(Stage::vertex))
    assign_attribute_locations(environment, *vertex, program);
  if (const Shader* fragment = request.shader(Stage::fragment))
    ColorLinker(environment, *fragment, program).run();

  const auto is_there = [](const auto& shader) { return shader != nullptr; };
  const Shader& first = **std::ranges::find_if(request.shaders, is_there);
  for (Variable input : first.inputs) {
    const auto assigned = program.attribute_locations.find(input.name);
    const bool is_attribute = assigned != program.attribute_locations.end();
    if (is_attribute) input.location = assigned->second;
    if (input.used) list(program.inputs, std::move(input), first.stage, is_attribute);
  }
  const Shader& last = **std::find_if(request.shaders.rbegin(), request.shaders.rend(), is_there);
  for (Variable output : last.outputs) {
    if (const auto place = program.color_places.find(output.name); place != program.color_places.end())
      std::tie(output.location, output.passage.index) =
          std::pair(place->second.location, place->second.index);
    if (output.used) list(program.outputs, std::move(output), last.stage, false);
  }
}

}  // namespace paneless::shader
