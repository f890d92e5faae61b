#include "gl/program/resources.h"

#include <algorithm>

#include "gl/context/context.h"
#include "gl/program/types.h"

namespace paneless::gl {
namespace {

using enum Interface;
using shader::Resource;

// By Interface.
constexpr std::array kLists = {
    &shader::Program::uniforms,         &shader::Program::uniform_blocks, &shader::Program::counter_buffers,
    &shader::Program::inputs,           &shader::Program::outputs,        &shader::Program::feedback_varyings,
    &shader::Program::buffer_variables, &shader::Program::storage_blocks, &shader::Program::feedback_buffers};

constexpr Flags<Interface> kMembers{uniform, buffer_variable};
constexpr Flags<Interface> kVariables = kMembers | Flags<Interface>{input, output, feedback_varying};
constexpr Flags<Interface> kBuffers{uniform_block, counter_buffer, storage_block};
constexpr Flags<Interface> kReferenced = kMembers | kBuffers | Flags<Interface>{input, output};
constexpr Flags<Interface> kPassed{input, output};

uint32_t binding_of(const Property::Subject& subject) {
  const LinkedProgram& linked = *subject.program.linked;
  if (subject.interface == uniform_block) return linked.uniform_block_bindings[subject.index];
  return subject.interface == storage_block ? linked.storage_block_bindings[subject.index]
                                            : subject.resource.binding;
}

std::vector<GLint> members_of(const Property::Subject& subject) {
  return {subject.resource.members.begin(), subject.resource.members.end()};
}

// A property with one value. The expression can use `subject` and its `resource`.
#define PROPERTY_WITH(features, name, interfaces, ...)                  \
  Property {                                                            \
    name, interfaces,                                                   \
        [](const Property::Subject& subject) {                          \
          [[maybe_unused]] const Resource& resource = subject.resource; \
          return std::vector{static_cast<GLint>(__VA_ARGS__)};          \
        },                                                              \
        features                                                        \
  }
#define PROPERTY(...) PROPERTY_WITH(es20, __VA_ARGS__)
#define REFERENCED_BY(features, name, stage) \
  PROPERTY_WITH(features, name, kReferenced, resource.stages.any(Stage::stage))

constexpr Property kProperties[] = {
    PROPERTY(GL_NAME_LENGTH, kNamed, resource.name.size() + 1),
    PROPERTY(GL_TYPE, kVariables, gl_type_of(resource.type)),
    PROPERTY(GL_ARRAY_SIZE, kVariables | subroutine_uniform, resource.array_size),
    PROPERTY(GL_LOCATION, kLocated, resource.location),
    PROPERTY(GL_OFFSET, kMembers | feedback_varying, resource.offset),
    PROPERTY(GL_BLOCK_INDEX, kMembers, resource.block_index),
    PROPERTY(GL_ARRAY_STRIDE, kMembers, resource.array_stride),
    PROPERTY(GL_MATRIX_STRIDE, kMembers, resource.matrix_stride),
    PROPERTY(GL_IS_ROW_MAJOR, kMembers, resource.row_major),
    PROPERTY(GL_ATOMIC_COUNTER_BUFFER_INDEX, uniform, resource.buffer_index),
    PROPERTY(GL_TOP_LEVEL_ARRAY_SIZE, buffer_variable, resource.top_level_array_size),
    PROPERTY(GL_TOP_LEVEL_ARRAY_STRIDE, buffer_variable, resource.top_level_array_stride),
    PROPERTY(GL_BUFFER_BINDING, kBuffers | feedback_buffer, binding_of(subject)),
    PROPERTY(GL_BUFFER_DATA_SIZE, kBuffers, resource.data_size),
    PROPERTY(GL_NUM_ACTIVE_VARIABLES, kBuffers | feedback_buffer, resource.members.size()),
    {GL_ACTIVE_VARIABLES, kBuffers | feedback_buffer, members_of},
    REFERENCED_BY(es20, GL_REFERENCED_BY_VERTEX_SHADER, vertex),
    REFERENCED_BY(tessellation_shaders, GL_REFERENCED_BY_TESS_CONTROL_SHADER, tess_control),
    REFERENCED_BY(tessellation_shaders, GL_REFERENCED_BY_TESS_EVALUATION_SHADER, tess_evaluation),
    REFERENCED_BY(geometry_shaders, GL_REFERENCED_BY_GEOMETRY_SHADER, geometry),
    REFERENCED_BY(es20, GL_REFERENCED_BY_FRAGMENT_SHADER, fragment),
    REFERENCED_BY(es31, GL_REFERENCED_BY_COMPUTE_SHADER, compute),
    PROPERTY_WITH(tessellation_shaders, GL_IS_PER_PATCH, kPassed, resource.patch),
    PROPERTY_WITH(dual_source_blending, GL_LOCATION_INDEX, output, resource.location_index),
    PROPERTY_WITH(ARB_enhanced_layouts, GL_LOCATION_COMPONENT, kPassed, resource.component),
    PROPERTY_WITH(ARB_enhanced_layouts, GL_TRANSFORM_FEEDBACK_BUFFER_INDEX, feedback_varying,
                  resource.buffer_index),
    PROPERTY_WITH(ARB_enhanced_layouts, GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE, feedback_buffer,
                  resource.data_size),
    PROPERTY_WITH(ARB_shader_subroutine, GL_NUM_COMPATIBLE_SUBROUTINES, subroutine_uniform,
                  resource.members.size()),
    {GL_COMPATIBLE_SUBROUTINES, subroutine_uniform, members_of, ARB_shader_subroutine},
};

bool is_array_named(const Resource& resource, std::string_view name) {
  return resource.name.size() == name.size() + 3 && resource.name.ends_with("[0]") &&
         resource.name.starts_with(name);
}

}  // namespace

const shader::Resources& resources_of(const shader::Program& program, Interface interface, Stage stage) {
  const shader::Subroutines& subroutines = program.subroutines[static_cast<size_t>(stage)];
  if (interface == subroutine) return subroutines.functions;
  if (interface == subroutine_uniform) return subroutines.uniforms;
  return program.*kLists[static_cast<size_t>(interface)];
}

const shader::Resources& attributes_of(const shader::Program& program) {
  static const auto* const kNone = new shader::Resources;
  return program.request.shader(Stage::vertex) ? program.inputs : *kNone;
}

GLint longest_name(const shader::Resources& resources) {
  GLint longest = 0;
  for (const Resource& resource : resources)
    longest = std::max(longest, static_cast<GLint>(resource.name.size() + 1));
  return longest;
}

GLuint index_by_name(const shader::Resources& resources, const GLchar* name) {
  const std::string_view wanted = name ? name : "";
  const auto found = std::ranges::find_if(
      resources, [&](const Resource& each) { return each.name == wanted || is_array_named(each, wanted); });
  // What has no name, and gl_NextBuffer and its like, cannot be looked up.
  if (wanted.empty() || found == resources.end() || found->type.kind == shader::TypeClass::none)
    return GL_INVALID_INDEX;
  return static_cast<GLuint>(found - resources.begin());
}

const Resource* variable_by_name(const shader::Resources& resources, const GLchar* name) {
  if (const GLuint index = index_by_name(resources, name); index != GL_INVALID_INDEX)
    return &resources[index];
  const auto [array, element] = shader::split_subscript(name ? name : "");
  for (const Resource& resource : resources) {
    if (element && is_array_named(resource, array) && *element < resource.array_size) return &resource;
  }
  return nullptr;
}

GLint location_by_name(const shader::Resources& resources, const GLchar* name) {
  const Resource* resource = variable_by_name(resources, name);
  if (!resource || resource->location < 0) return -1;
  const uint32_t element =
      is_array_named(*resource, name) ? 0 : shader::split_subscript(name).second.value_or(0);
  return resource->location + static_cast<GLint>(element * resource->locations_per_element);
}

const Resource* resource_at(Context& gl, const shader::Resources& resources, GLuint index) {
  if (index >= resources.size())
    return gl.fail(GL_INVALID_VALUE, "index %u is not below the count, %zu", index, resources.size());
  return &resources[index];
}

const Property* find_property(Context& gl, GLenum name, Interface interface) {
  const Property* property = gl.look_up(kProperties, name, "resource property");
  const bool is_for_desktop =
      name == GL_OFFSET && interface == feedback_varying && !gl.has(ARB_enhanced_layouts);
  if (property && (!property->interfaces.any(interface) || is_for_desktop))
    return gl.fail(GL_INVALID_OPERATION, "this interface has no property 0x%04X", name);
  return property;
}

}  // namespace paneless::gl
