// The program interface queries (GL 4.6 §7.3.1), and the older calls that the spec defines by them.
#include "gl/api/api_table.h"
#include "gl/program/resources.h"
#include "gl/program/types.h"

namespace paneless::gl {
namespace {

using shader::Resource;

struct InterfaceRow {
  GLenum name;
  Interface interface;
  Features needs = any_api;
  Stage stage{};
};

constexpr InterfaceRow kInterfaces[] = {
    {GL_UNIFORM, Interface::uniform},
    {GL_UNIFORM_BLOCK, Interface::uniform_block},
    {GL_ATOMIC_COUNTER_BUFFER, Interface::counter_buffer},
    {GL_PROGRAM_INPUT, Interface::input},
    {GL_PROGRAM_OUTPUT, Interface::output},
    {GL_TRANSFORM_FEEDBACK_VARYING, Interface::feedback_varying},
    {GL_BUFFER_VARIABLE, Interface::buffer_variable},
    {GL_SHADER_STORAGE_BLOCK, Interface::storage_block},
    {GL_TRANSFORM_FEEDBACK_BUFFER, Interface::feedback_buffer, ARB_enhanced_layouts},
    {GL_VERTEX_SUBROUTINE, Interface::subroutine, ARB_shader_subroutine, Stage::vertex},
    {GL_TESS_CONTROL_SUBROUTINE, Interface::subroutine, ARB_shader_subroutine, Stage::tess_control},
    {GL_TESS_EVALUATION_SUBROUTINE, Interface::subroutine, ARB_shader_subroutine, Stage::tess_evaluation},
    {GL_GEOMETRY_SUBROUTINE, Interface::subroutine, ARB_shader_subroutine, Stage::geometry},
    {GL_FRAGMENT_SUBROUTINE, Interface::subroutine, ARB_shader_subroutine, Stage::fragment},
    {GL_COMPUTE_SUBROUTINE, Interface::subroutine, ARB_shader_subroutine, Stage::compute},
    {GL_VERTEX_SUBROUTINE_UNIFORM, Interface::subroutine_uniform, ARB_shader_subroutine, Stage::vertex},
    {GL_TESS_CONTROL_SUBROUTINE_UNIFORM, Interface::subroutine_uniform, ARB_shader_subroutine,
     Stage::tess_control},
    {GL_TESS_EVALUATION_SUBROUTINE_UNIFORM, Interface::subroutine_uniform, ARB_shader_subroutine,
     Stage::tess_evaluation},
    {GL_GEOMETRY_SUBROUTINE_UNIFORM, Interface::subroutine_uniform, ARB_shader_subroutine, Stage::geometry},
    {GL_FRAGMENT_SUBROUTINE_UNIFORM, Interface::subroutine_uniform, ARB_shader_subroutine, Stage::fragment},
    {GL_COMPUTE_SUBROUTINE_UNIFORM, Interface::subroutine_uniform, ARB_shader_subroutine, Stage::compute},
};

// GL 4.6 table 7.6
constexpr EnumRow<GLenum> kUniformProperties[] = {
    {GL_UNIFORM_TYPE, GL_TYPE},
    {GL_UNIFORM_SIZE, GL_ARRAY_SIZE},
    {GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH},
    {GL_UNIFORM_BLOCK_INDEX, GL_BLOCK_INDEX},
    {GL_UNIFORM_OFFSET, GL_OFFSET},
    {GL_UNIFORM_ARRAY_STRIDE, GL_ARRAY_STRIDE},
    {GL_UNIFORM_MATRIX_STRIDE, GL_MATRIX_STRIDE},
    {GL_UNIFORM_IS_ROW_MAJOR, GL_IS_ROW_MAJOR},
    {GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX, GL_ATOMIC_COUNTER_BUFFER_INDEX, ARB_shader_atomic_counters},
};

// GL 4.6 table 7.7
constexpr EnumRow<GLenum> kBlockProperties[] = {
    {GL_UNIFORM_BLOCK_BINDING, GL_BUFFER_BINDING},
    {GL_UNIFORM_BLOCK_DATA_SIZE, GL_BUFFER_DATA_SIZE},
    {GL_UNIFORM_BLOCK_NAME_LENGTH, GL_NAME_LENGTH},
    {GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_NUM_ACTIVE_VARIABLES},
    {GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, GL_ACTIVE_VARIABLES},
    {GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER},
    {GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER},
    {GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER, desktop},
    {GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER, desktop},
    {GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER, desktop},
    {GL_UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER, desktop},
};

// GL 4.6 table 7.8
constexpr EnumRow<GLenum> kCounterBufferProperties[] = {
    {GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_BUFFER_BINDING},
    {GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, GL_BUFFER_DATA_SIZE},
    {GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, GL_NUM_ACTIVE_VARIABLES},
    {GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES, GL_ACTIVE_VARIABLES},
    {GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER},
    {GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER},
    {GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER},
    {GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER},
    {GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER},
    {GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER},
};

// The greatest value of a property, over an interface.
constexpr EnumRow<GLenum> kMaxima[] = {
    {GL_MAX_NAME_LENGTH, GL_NAME_LENGTH},
    {GL_MAX_NUM_ACTIVE_VARIABLES, GL_NUM_ACTIVE_VARIABLES},
    {GL_MAX_NUM_COMPATIBLE_SUBROUTINES, GL_NUM_COMPATIBLE_SUBROUTINES, ARB_shader_subroutine},
};

// One interface of one program.
struct Listing {
  const Program& program;
  Interface interface;
  const shader::Resources& resources;
};

std::optional<Listing> find_listing(Context& gl, GLuint name, GLenum interface,
                                    Flags<Interface> allowed = Flags<Interface>::all()) {
  const Program* program = find_program(gl, name);
  const auto* row = program ? gl.look_up(kInterfaces, interface, "program interface") : nullptr;
  if (!row) return std::nullopt;
  if (allowed.any(row->interface))
    return Listing{*program, row->interface, resources_of(program->interface(), row->interface, row->stage)};
  gl.error(GL_INVALID_ENUM, "this call does not apply to interface 0x%04X", interface);
  return std::nullopt;
}

// Appends to `values`. False, with the error, if there is no such resource or property.
bool read_property(Context& gl, const Listing& listing, GLuint index, GLenum name,
                   std::vector<GLint>& values) {
  const Resource* resource = resource_at(gl, listing.resources, index);
  const Property* property = resource ? find_property(gl, name, listing.interface) : nullptr;
  if (!property) return false;
  std::ranges::copy(property->get({listing.program, listing.interface, index, *resource}),
                    std::back_inserter(values));
  return true;
}

void GetProgramInterfaceiv(Context& gl, GLuint program, GLenum interface, GLenum parameter, GLint* out) {
  const std::optional<Listing> listing = find_listing(gl, program, interface);
  if (!listing) return;
  if (parameter == GL_ACTIVE_RESOURCES) return StateValue(listing->resources.size()).write_to(out);
  const auto* row = gl.look_up(kMaxima, parameter, "interface parameter");
  if (!row || !find_property(gl, row->value, listing->interface)) return;
  std::vector<GLint> values{0};
  for (GLuint i = 0; i < listing->resources.size(); ++i) read_property(gl, *listing, i, row->value, values);
  StateValue(std::ranges::max(values)).write_to(out);
}

GLuint GetProgramResourceIndex(Context& gl, GLuint program, GLenum interface, const GLchar* name) {
  const std::optional<Listing> listing = find_listing(gl, program, interface, kNamed);
  return listing ? index_by_name(listing->resources, name) : GL_INVALID_INDEX;
}

void GetProgramResourceName(Context& gl, GLuint program, GLenum interface, GLuint index, GLsizei capacity,
                            GLsizei* length, GLchar* out) {
  const std::optional<Listing> listing = find_listing(gl, program, interface, kNamed);
  const Resource* resource = listing ? resource_at(gl, listing->resources, index) : nullptr;
  if (resource) return_text(gl, resource->name, capacity, length, out);
}

void GetProgramResourceiv(Context& gl, GLuint program, GLenum interface, GLuint index, GLsizei count,
                          const GLenum* properties, GLsizei capacity, GLsizei* length, GLint* out) {
  const std::optional<Listing> listing = find_listing(gl, program, interface);
  if (!listing) return;
  if (count <= 0 || !properties) return gl.error(GL_INVALID_VALUE, "no properties are given");
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the buffer's size is negative");
  std::vector<GLint> values;
  for (const GLenum property : std::span(properties, count)) {
    if (!read_property(gl, *listing, index, property, values)) return;
  }
  values.resize(std::min<size_t>(values.size(), capacity));
  StateValue(values).write_to(out);
  if (length) *length = static_cast<GLsizei>(values.size());
}

GLint GetProgramResourceLocation(Context& gl, GLuint program, GLenum interface, const GLchar* name) {
  const auto listing = find_listing(gl, program, interface, kLocated);
  return listing && find_linked_program(gl, program) ? location_by_name(listing->resources, name) : -1;
}

GLint GetProgramResourceLocationIndex(Context& gl, GLuint program, GLenum interface, const GLchar* name) {
  const auto listing = find_listing(gl, program, interface, Interface::output);
  const Resource* output =
      listing && find_linked_program(gl, program) ? variable_by_name(listing->resources, name) : nullptr;
  return output ? output->location_index : -1;
}

GLint GetFragDataIndex(Context& gl, GLuint program, const GLchar* name) {
  return GetProgramResourceLocationIndex(gl, program, GL_PROGRAM_OUTPUT, name);
}

GLint GetUniformLocation(Context& gl, GLuint program, const GLchar* name) {
  return GetProgramResourceLocation(gl, program, GL_UNIFORM, name);
}

GLint GetAttribLocation(Context& gl, GLuint program_name, const GLchar* name) {
  const Program* program = find_linked_program(gl, program_name);
  return program ? location_by_name(attributes_of(program->interface()), name) : -1;
}

GLint GetFragDataLocation(Context& gl, GLuint program_name, const GLchar* name) {
  const Program* program = find_linked_program(gl, program_name);
  return program && program->linked->has(Stage::fragment)
             ? location_by_name(program->interface().outputs, name)
             : -1;
}

template <Interface interface>
void GetActive(Context& gl, GLuint program_name, GLuint index, GLsizei capacity, GLsizei* length, GLint* size,
               GLenum* type, GLchar* name) {
  const Program* program = find_program(gl, program_name);
  if (!program) return;
  const shader::Program& linked = program->interface();
  const Resource* resource = resource_at(
      gl, interface == Interface::input ? attributes_of(linked) : resources_of(linked, interface), index);
  if (!resource || !return_text(gl, resource->name, capacity, length, name)) return;
  if (size) *size = static_cast<GLint>(resource->array_size);
  if (type) *type = gl_type_of(resource->type);
}

void GetUniformIndices(Context& gl, GLuint program, GLsizei count, const GLchar* const* names,
                       GLuint* indices) {
  const std::optional<Listing> listing = find_listing(gl, program, GL_UNIFORM);
  if (!listing) return;
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  for (GLsizei i = 0; names && indices && i < count; ++i)
    indices[i] = index_by_name(listing->resources, names[i]);
}

void GetActiveUniformsiv(Context& gl, GLuint program, GLsizei count, const GLuint* indices, GLenum parameter,
                         GLint* out) {
  const std::optional<Listing> listing = find_listing(gl, program, GL_UNIFORM);
  const auto* row = listing ? gl.look_up(kUniformProperties, parameter, "uniform parameter") : nullptr;
  if (!listing || !row) return;
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  std::vector<GLint> values;
  for (GLsizei i = 0; indices && i < count; ++i) {
    if (!read_property(gl, *listing, indices[i], row->value, values)) return;
  }
  StateValue(values).write_to(out);
}

GLuint GetUniformBlockIndex(Context& gl, GLuint program, const GLchar* name) {
  return GetProgramResourceIndex(gl, program, GL_UNIFORM_BLOCK, name);
}

void GetActiveUniformBlockName(Context& gl, GLuint program, GLuint index, GLsizei capacity, GLsizei* length,
                               GLchar* out) {
  GetProgramResourceName(gl, program, GL_UNIFORM_BLOCK, index, capacity, length, out);
}

void GetActiveUniformBlockiv(Context& gl, GLuint program, GLuint index, GLenum parameter, GLint* out) {
  if (const auto* row = gl.look_up(kBlockProperties, parameter, "uniform block parameter")) {
    GetProgramResourceiv(gl, program, GL_UNIFORM_BLOCK, index, 1, &row->value, INT32_MAX, nullptr, out);
  }
}

void GetActiveUniformName(Context& gl, GLuint program, GLuint index, GLsizei capacity, GLsizei* length,
                          GLchar* out) {
  GetProgramResourceName(gl, program, GL_UNIFORM, index, capacity, length, out);
}

void GetActiveAtomicCounterBufferiv(Context& gl, GLuint program, GLuint index, GLenum parameter, GLint* out) {
  if (const auto* row = gl.look_up(kCounterBufferProperties, parameter, "counter buffer parameter"))
    GetProgramResourceiv(gl, program, GL_ATOMIC_COUNTER_BUFFER, index, 1, &row->value, INT32_MAX, nullptr,
                         out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_OR(GetUniformLocation, GetUniformLocation, es20, Hold::read, -1),
    GL_ENTRY_OR(GetAttribLocation, GetAttribLocation, es20, Hold::write, -1),
    GL_ENTRY_AS(GetActiveAttrib, GetActive<Interface::input>, es20),
    GL_ENTRY_AS(GetActiveUniform, GetActive<Interface::uniform>, es20),
    GL_ENTRY_AS(GetTransformFeedbackVarying, GetActive<Interface::feedback_varying>, es30),
    GL_ENTRY_OR(GetFragDataLocation, GetFragDataLocation, es30, Hold::write, -1),
    GL_ENTRY(GetUniformIndices, es30),
    GL_ENTRY(GetActiveUniformsiv, es30),
    GL_ENTRY_OR(GetUniformBlockIndex, GetUniformBlockIndex, es30, Hold::write, -1),
    GL_ENTRY(GetActiveUniformBlockName, es30),
    GL_ENTRY(GetActiveUniformBlockiv, es30),
    GL_ENTRY(GetActiveUniformName, desktop),
    GL_ENTRY(GetActiveAtomicCounterBufferiv, ARB_shader_atomic_counters),
    GL_ENTRY_OR(GetFragDataIndex, GetFragDataIndex, dual_source_blending, Hold::write, -1),
    GL_ENTRY_OR(GetProgramResourceLocationIndex, GetProgramResourceLocationIndex, ARB_program_interface_query,
                Hold::write, -1),
    GL_ENTRY_OR(GetProgramResourceLocationIndexEXT, GetProgramResourceLocationIndex, EXT_blend_func_extended,
                Hold::write, -1),
    GL_ENTRY(GetProgramInterfaceiv, interface_queries),
    GL_ENTRY_OR(GetProgramResourceIndex, GetProgramResourceIndex, interface_queries, Hold::write, -1),
    GL_ENTRY(GetProgramResourceName, interface_queries),
    GL_ENTRY(GetProgramResourceiv, interface_queries),
    GL_ENTRY_OR(GetProgramResourceLocation, GetProgramResourceLocation, interface_queries, Hold::write, -1),
};

}  // namespace

const ApiTable kIntrospectionApi{kEntryPoints};

}  // namespace paneless::gl
