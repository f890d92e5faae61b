// Subroutines and their uniforms (GL 4.6 §7.10).
#include <algorithm>

#include "gl/api/api_table.h"
#include "gl/program/resources.h"

namespace paneless::gl {
namespace {

using shader::Resource;
using shader::Subroutines;

// Null, with the error. A program that lacks the stage has empty lists for it.
const Subroutines* find_subroutines(Context& gl, GLuint name, GLenum type, bool must_be_linked = false) {
  const std::optional<Stage> stage = stage_of(gl, type);
  if (!stage) return nullptr;
  const Program* program = must_be_linked ? find_linked_program(gl, name) : find_program(gl, name);
  return program ? &program->interface().subroutines[static_cast<size_t>(*stage)] : nullptr;
}

const Resource* uniform_at(const Subroutines& subroutines, size_t location) {
  const uint32_t index = subroutines.locations[location].uniform;
  return index < subroutines.uniforms.size() ? &subroutines.uniforms[index] : nullptr;
}

// Without a choice, a uniform selects the first subroutine that it can.
GLuint chosen(const Context& gl, const LinkedProgram& linked, size_t stage, size_t location) {
  const std::vector<SubroutineChoice>& choices = gl.programs.subroutines;
  if (!choices.empty() && choices[stage].program.lock().get() == &linked)
    return choices[stage].indices[location];
  const Resource* uniform = uniform_at(linked.program().subroutines[stage], location);
  return uniform ? uniform->members[0] : 0;
}

GLint GetSubroutineUniformLocation(Context& gl, GLuint program, GLenum type, const GLchar* name) {
  const Subroutines* subroutines = find_subroutines(gl, program, type, true);
  return subroutines ? location_by_name(subroutines->uniforms, name) : -1;
}

GLuint GetSubroutineIndex(Context& gl, GLuint program, GLenum type, const GLchar* name) {
  const Subroutines* subroutines = find_subroutines(gl, program, type);
  return subroutines ? index_by_name(subroutines->functions, name) : GL_INVALID_INDEX;
}

template <shader::Resources Subroutines::*list>
void GetName(Context& gl, GLuint program, GLenum type, GLuint index, GLsizei capacity, GLsizei* length,
             GLchar* out) {
  const Subroutines* subroutines = find_subroutines(gl, program, type);
  const Resource* resource = subroutines ? resource_at(gl, subroutines->*list, index) : nullptr;
  if (resource) return_text(gl, resource->name, capacity, length, out);
}

void GetActiveSubroutineUniformiv(Context& gl, GLuint program, GLenum type, GLuint index, GLenum parameter,
                                  GLint* out) {
  const Subroutines* subroutines = find_subroutines(gl, program, type);
  const Resource* uniform = subroutines ? resource_at(gl, subroutines->uniforms, index) : nullptr;
  if (!uniform) return;
  switch (parameter) {
    case GL_NUM_COMPATIBLE_SUBROUTINES: return StateValue(uniform->members.size()).write_to(out);
    case GL_COMPATIBLE_SUBROUTINES: return StateValue(uniform->members).write_to(out);
    case GL_UNIFORM_SIZE: return StateValue(uniform->array_size).write_to(out);
    case GL_UNIFORM_NAME_LENGTH: return StateValue(uniform->name.size() + 1).write_to(out);
    default:
      return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid subroutine uniform parameter", parameter);
  }
}

void GetProgramStageiv(Context& gl, GLuint program, GLenum type, GLenum parameter, GLint* out) {
  const Subroutines* found =
      find_subroutines(gl, program, type, parameter == GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS);
  if (!found) return;
  switch (parameter) {
    case GL_ACTIVE_SUBROUTINES: return StateValue(found->functions.size()).write_to(out);
    case GL_ACTIVE_SUBROUTINE_MAX_LENGTH: return StateValue(longest_name(found->functions)).write_to(out);
    case GL_ACTIVE_SUBROUTINE_UNIFORMS: return StateValue(found->uniforms.size()).write_to(out);
    case GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH:
      return StateValue(longest_name(found->uniforms)).write_to(out);
    case GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS: return StateValue(found->locations.size()).write_to(out);
    default: return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid stage parameter", parameter);
  }
}

struct CurrentStage {
  LinkedProgram& linked;
  size_t stage;
  const Subroutines& subroutines;
};

std::optional<CurrentStage> find_current(Context& gl, GLenum type) {
  const std::optional<Stage> stage = stage_of(gl, type);
  if (!stage) return std::nullopt;
  LinkedProgram* linked = linked_stage(program_for(gl.programs, *stage), *stage);
  if (!linked) return gl.fail(GL_INVALID_OPERATION, "no program is in use for that stage");
  const auto index = static_cast<size_t>(*stage);
  return CurrentStage{*linked, index, linked->program().subroutines[index]};
}

void UniformSubroutinesuiv(Context& gl, GLenum type, GLsizei count, const GLuint* indices) {
  const std::optional<CurrentStage> current = find_current(gl, type);
  if (!current) return;
  const Subroutines& subroutines = current->subroutines;
  if (std::cmp_not_equal(count, subroutines.locations.size()))
    return gl.error(GL_INVALID_VALUE, "the stage has %zu subroutine locations", subroutines.locations.size());
  if (!indices) return;
  for (size_t location = 0; location < subroutines.locations.size(); ++location) {
    const Resource* uniform = uniform_at(subroutines, location);
    if (!uniform) continue;
    if (!resource_at(gl, subroutines.functions, indices[location])) return;
    if (std::ranges::count(uniform->members, indices[location]) == 0)
      return gl.error(GL_INVALID_OPERATION, "subroutine %u does not have the type of '%s'", indices[location],
                      uniform->name.c_str());
  }
  SubroutineChoice choice{current->linked.weak_from_this(), {indices, indices + count}};
  gl.programs.subroutines.resize(kStageCount);
  gl.programs.subroutines[current->stage] = std::move(choice);
  gl.touch(Dirty::program);
}

void GetUniformSubroutineuiv(Context& gl, GLenum type, GLint location, GLuint* out) {
  const std::optional<CurrentStage> current = find_current(gl, type);
  if (!current) return;
  if (static_cast<size_t>(location) >= current->subroutines.locations.size())
    return gl.error(GL_INVALID_VALUE, "the stage has no subroutine location %d", location);
  if (out) *out = chosen(gl, current->linked, current->stage, location);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_OR(GetSubroutineUniformLocation, GetSubroutineUniformLocation, ARB_shader_subroutine,
                Hold::write, -1),
    GL_ENTRY_OR(GetSubroutineIndex, GetSubroutineIndex, ARB_shader_subroutine, Hold::write, -1),
    GL_ENTRY_AS(GetActiveSubroutineName, GetName<&Subroutines::functions>, ARB_shader_subroutine),
    GL_ENTRY_AS(GetActiveSubroutineUniformName, GetName<&Subroutines::uniforms>, ARB_shader_subroutine),
    GL_ENTRY(GetActiveSubroutineUniformiv, ARB_shader_subroutine),
    GL_ENTRY(GetProgramStageiv, ARB_shader_subroutine),
    GL_DRAW_ENTRY(UniformSubroutinesuiv, ARB_shader_subroutine),
    GL_ENTRY(GetUniformSubroutineuiv, ARB_shader_subroutine),
};

}  // namespace

// The values lie in the program's memory, so other contexts are told to put theirs back before they draw.
void apply_subroutines(Context& gl, LinkedProgram& linked, Stage stage) {
  const auto index = static_cast<size_t>(stage);
  const Subroutines& subroutines = linked.program().subroutines[index];
  for (size_t location = 0; location < subroutines.locations.size(); ++location) {
    const Resource* uniform = uniform_at(subroutines, location);
    const std::optional<uint32_t> offset = uniform ? uniform->stage_offsets[index] : std::nullopt;
    if (!offset) continue;
    std::byte* place = linked.uniform_data(index) + *offset +
                       subroutines.locations[location].element * uniform->vector_stride();
    const GLuint value = chosen(gl, linked, index, location);
    if (load_unaligned<GLuint>(place) == value) continue;
    if (!gl.may_change_objects()) return;
    store_unaligned(place, value);
    linked.touch_uniforms(index);
    gl.touch_shared(Dirty::program);
  }
}

const ApiTable kSubroutineApi{kEntryPoints};

}  // namespace paneless::gl
