#include "gl/program/resources.h"

#include <algorithm>

#include "gl/context.h"
#include "gl/program/types.h"

namespace paneless::gl {
namespace {

using enum Interface;
using shader::Resource;

// By Interface.
constexpr std::array kLists = {&shader::Program::uniforms,         &shader::Program::uniform_blocks,
                               &shader::Program::counter_buffers,  &shader::Program::inputs,
                               &shader::Program::outputs,          &shader::Program::feedback_varyings,
                               &shader::Program::buffer_variables, &shader::Program::storage_blocks};

constexpr Flags<Interface> kMembers{uniform, buffer_variable};
constexpr Flags<Interface> kVariables = kMembers | Flags<Interface>{input, output, feedback_varying};
constexpr Flags<Interface> kBuffers{uniform_block, counter_buffer, storage_block};
constexpr Flags<Interface> kReferenced = ~Flags<Interface>(feedback_varying);

uint32_t binding_of(const Property::Subject& subject) {
  if (subject.interface != uniform_block) return subject.resource.binding;
  return subject.program.linked->uniform_block_bindings[subject.index];
}

// A property with one value. The expression can use `subject` and its `resource`.
#define PROPERTY(name, interfaces, ...)                             \
  Property {                                                        \
    name, interfaces, [](const Property::Subject& subject) {        \
      [[maybe_unused]] const Resource& resource = subject.resource; \
      return std::vector{static_cast<GLint>(__VA_ARGS__)};          \
    }                                                               \
  }

constexpr Property kProperties[] = {
    PROPERTY(GL_NAME_LENGTH, ~Flags<Interface>(counter_buffer), resource.name.size() + 1),
    PROPERTY(GL_TYPE, kVariables, gl_type_of(resource.type)),
    PROPERTY(GL_ARRAY_SIZE, kVariables, resource.array_size),
    PROPERTY(GL_LOCATION, (Flags<Interface>{uniform, input, output}), resource.location),
    PROPERTY(GL_OFFSET, kMembers, resource.offset),
    PROPERTY(GL_BLOCK_INDEX, kMembers, resource.block_index),
    PROPERTY(GL_ARRAY_STRIDE, kMembers, resource.array_stride),
    PROPERTY(GL_MATRIX_STRIDE, kMembers, resource.matrix_stride),
    PROPERTY(GL_IS_ROW_MAJOR, kMembers, resource.row_major),
    PROPERTY(GL_ATOMIC_COUNTER_BUFFER_INDEX, uniform, resource.counter_buffer_index),
    PROPERTY(GL_TOP_LEVEL_ARRAY_SIZE, buffer_variable, resource.top_level_array_size),
    PROPERTY(GL_TOP_LEVEL_ARRAY_STRIDE, buffer_variable, resource.top_level_array_stride),
    PROPERTY(GL_BUFFER_BINDING, kBuffers, binding_of(subject)),
    PROPERTY(GL_BUFFER_DATA_SIZE, kBuffers, resource.data_size),
    PROPERTY(GL_NUM_ACTIVE_VARIABLES, kBuffers, resource.members.size()),
    PROPERTY(GL_REFERENCED_BY_VERTEX_SHADER, kReferenced, resource.stages.any(Stage::vertex)),
    PROPERTY(GL_REFERENCED_BY_FRAGMENT_SHADER, kReferenced, resource.stages.any(Stage::fragment)),
    PROPERTY(GL_REFERENCED_BY_COMPUTE_SHADER, kReferenced, resource.stages.any(Stage::compute)),
    {GL_ACTIVE_VARIABLES, kBuffers,
     [](const Property::Subject& subject) {
       return std::vector<GLint>(subject.resource.members.begin(), subject.resource.members.end());
     }},
};

bool is_array_named(const Resource& resource, std::string_view name) {
  return resource.name.size() == name.size() + 3 && resource.name.ends_with("[0]") &&
         resource.name.starts_with(name);
}

}  // namespace

const shader::Resources& resources_of(const shader::Program& program, Interface interface) {
  return program.*kLists[static_cast<size_t>(interface)];
}

const shader::Resources& attributes_of(const shader::Program& program) {
  static const auto* const kNone = new shader::Resources;
  return program.request.shader(Stage::vertex) ? program.inputs : *kNone;
}

GLint longest_name(const shader::Resources& resources) {
  GLint longest = 0;
  for (const Resource& resource : resources)
    longest = std::max(longest, length_with_terminator(resource.name));
  return longest;
}

GLuint index_by_name(const shader::Resources& resources, const GLchar* name) {
  const std::string_view wanted = name ? name : "";
  const auto found = std::ranges::find_if(
      resources, [&](const Resource& each) { return each.name == wanted || is_array_named(each, wanted); });
  return found != resources.end() ? static_cast<GLuint>(found - resources.begin()) : GL_INVALID_INDEX;
}

GLint location_by_name(const shader::Resources& resources, const GLchar* name) {
  if (const GLuint index = index_by_name(resources, name); index != GL_INVALID_INDEX)
    return resources[index].location;
  const auto [array, element] = shader::split_subscript(name ? name : "");
  for (const Resource& resource : resources) {
    if (!element || !is_array_named(resource, array) || resource.location < 0 ||
        *element >= resource.array_size)
      continue;
    return resource.location + static_cast<GLint>(*element * resource.locations_per_element);
  }
  return -1;
}

const Resource* resource_at(Context& gl, const shader::Resources& resources, GLuint index) {
  if (index >= resources.size())
    return gl.fail(GL_INVALID_VALUE, "index %u is not below the count, %zu", index, resources.size());
  return &resources[index];
}

const Property* find_property(Context& gl, GLenum name, Interface interface) {
  const Property* property = gl.look_up(kProperties, name, "resource property");
  if (property && !property->interfaces.any(interface))
    return gl.fail(GL_INVALID_OPERATION, "this interface has no property 0x%04X", name);
  return property;
}

}  // namespace paneless::gl
