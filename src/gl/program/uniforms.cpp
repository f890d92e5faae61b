// Setting and reading the values of uniforms (GL 4.6 §7.6.1, §7.6.3, §7.14).
#include <bit>

#include "gl/api/api_table.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

using shader::Resource;
using shader::TypeClass;

// What a glUniform* call is given.
struct Values {
  NumericType numeric;
  uint32_t scalar_words;
  uint32_t rows;
  uint32_t columns;
  GLsizei count;
  const void* data;
  bool transposed = false;

  // `position` counts the words of a column.
  uint32_t word(size_t element, uint32_t column, uint32_t position) const {
    const uint32_t row = position / scalar_words;
    const size_t index =
        element * rows * columns + (transposed ? row * columns + column : column * rows + row);
    return load_unaligned<uint32_t>(static_cast<const std::byte*>(data) +
                                    (index * scalar_words + position % scalar_words) * 4);
  }
};

template <class T>
constexpr NumericType kNumericTypeOf = std::is_floating_point_v<T> ? NumericType::floating
                                       : std::is_signed_v<T>       ? NumericType::signed_integer
                                                                   : NumericType::unsigned_integer;

template <class T>
Values values_of(uint32_t rows, uint32_t columns, GLsizei count, const T* data,
                 GLboolean transpose = GL_FALSE) {
  return {kNumericTypeOf<T>, sizeof(T) / 4, rows, columns, count, data, transpose != GL_FALSE};
}

const shader::UniformLocation* find_location(Context& gl, const shader::Program& program, GLint location) {
  const auto index = static_cast<size_t>(location);
  if (index >= program.locations.size() ||
      program.locations[index].uniform == shader::UniformLocation::kNone) {
    return gl.fail(GL_INVALID_OPERATION, "the program has no uniform at location %d", location);
  }
  return &program.locations[index];
}

size_t offset_in(const Resource& uniform, size_t element, uint32_t column, uint32_t row) {
  return (element * uniform.type.columns + column) * uniform.vector_stride() +
         size_t{row} * uniform.type.scalar_words() * 4;
}

bool accepts(const Context& gl, const shader::BasicType& type, const Values& values) {
  if (type.rows != values.rows || type.columns != values.columns ||
      type.scalar_words() != values.scalar_words)
    return false;
  if (type.kind == TypeClass::sampler || (type.kind == TypeClass::image && gl.has(desktop)))
    return values.numeric == NumericType::signed_integer;
  return type.kind == TypeClass::boolean ||
         (type.kind == TypeClass::number && type.numeric == values.numeric);
}

void set_units(Context& gl, LinkedProgram& linked, TypeClass kind, uint32_t first, uint32_t count,
               const Values& values) {
  const bool image = kind == TypeClass::image;
  bool changed = false;
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t unit = values.word(i, 0, 0);
    if (unit >= static_cast<uint32_t>(image ? gl.limits.image_units : gl.limits.combined.texture_units)) {
      return gl.error(GL_INVALID_VALUE, "there is no %s unit %d", image ? "image" : "texture",
                      static_cast<GLint>(unit));
    }
    changed = changed || unit != linked.units[first + i];
  }
  if (!changed) return;
  const std::shared_ptr<LinkedProgram> kept = linked.shared_from_this();  // Another context may link anew.
  gl.claim_objects();
  for (uint32_t i = 0; i < count; ++i) linked.units[first + i] = values.word(i, 0, 0);
  linked.refresh_sources();
  gl.touch_shared({Dirty::sampler_units, Dirty::textures});
}

template <size_t rows>
bool copy_vectors(std::byte* place, const void* data, size_t count) {
  constexpr size_t kBytes = rows * 4;
  bool changed = false;
  for (const auto* from = static_cast<const std::byte*>(data); count > 0; --count) {
    changed = changed || std::memcmp(place, from, kBytes) != 0;
    std::memcpy(place, from, kBytes);
    place += std::bit_ceil(kBytes);
    from += kBytes;
  }
  return changed;
}

// Tells whether anything changed: programs often set the values that are there already.
bool store(std::byte* place, const Resource& uniform, uint32_t count, const Values& values) {
  static constexpr std::array kCopies = {copy_vectors<1>, copy_vectors<2>, copy_vectors<3>, copy_vectors<4>};
  const bool boolean = uniform.type.kind == TypeClass::boolean;
  if (!boolean && !values.transposed && values.scalar_words == 1)
    return kCopies[values.rows - 1](place, values.data, size_t{count} * values.columns);

  const uint32_t significant = values.numeric == NumericType::floating ? 0x7FFFFFFF : ~0U;  // -0.0 is false.
  uint32_t difference = 0;
  for (uint32_t element = 0; element < count; ++element) {
    for (uint32_t column = 0; column < values.columns; ++column, place += uniform.vector_stride()) {
      for (size_t row = 0; row < uniform.type.column_words(); ++row) {
        uint32_t word = values.word(element, column, row);
        if (boolean) word = (word & significant) != 0 ? 1 : 0;
        difference |= word ^ load_unaligned<uint32_t>(place + 4 * row);
        store_unaligned(place + 4 * row, word);
      }
    }
  }
  return difference != 0;
}

// Values need no claim: their memory stays where it is, and contexts that race for them get what GL says.
void set_uniform(Context& gl, Program* program, GLint location, const Values& values) {
  if (!program) return;
  if (values.count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  if (values.transposed && !gl.has(es30)) return gl.error(GL_INVALID_VALUE, "OpenGL ES 2.0 cannot transpose");
  if (location == -1) return;
  LinkedProgram& linked = *program->linked;
  const shader::UniformLocation* found = find_location(gl, linked.program(), location);
  if (!found || found->uniform == shader::UniformLocation::kInactive) return;
  const Resource& uniform = linked.program().uniforms[found->uniform];
  if (!accepts(gl, uniform.type, values))
    return gl.error(GL_INVALID_OPERATION, "this call cannot set the type of '%s'", uniform.name.c_str());
  if (values.count > 1 && !uniform.is_array)
    return gl.error(GL_INVALID_OPERATION, "'%s' is not an array", uniform.name.c_str());
  if (!values.data) return;

  const uint32_t count = std::min<uint32_t>(values.count, uniform.array_size - found->element);
  if (uniform.type.has_unit())
    return set_units(gl, linked, uniform.type.kind, uniform.first_unit + found->element, count, values);
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    const std::optional<uint32_t>& offset = uniform.stage_offsets[stage];
    if (offset && store(linked.uniform_data(stage) + *offset + offset_in(uniform, found->element, 0, 0),
                        uniform, count, values)) {
      linked.touch_uniforms(stage);
    }
  }
}

Program* program_in_use(Context& gl) {
  Program* program = active_program(gl.programs);
  if (!program) gl.error(GL_INVALID_OPERATION, "no program is in use");
  return program;
}

template <uint32_t rows, class T>
void UniformVector(Context& gl, GLint location, GLsizei count, const T* data) {
  set_uniform(gl, program_in_use(gl), location, values_of(rows, 1, count, data));
}

template <uint32_t rows, class T>
void ProgramUniformVector(Context& gl, GLuint name, GLint location, GLsizei count, const T* data) {
  set_uniform(gl, find_linked_program(gl, name), location, values_of(rows, 1, count, data));
}

template <class... T>
void Uniform(Context& gl, GLint location, T... components) {
  UniformVector<sizeof...(T)>(gl, location, 1, std::array{components...}.data());
}

template <class... T>
void ProgramUniform(Context& gl, GLuint name, GLint location, T... components) {
  ProgramUniformVector<sizeof...(T)>(gl, name, location, 1, std::array{components...}.data());
}

template <uint32_t columns, uint32_t rows, class T>
void UniformMatrix(Context& gl, GLint location, GLsizei count, GLboolean transpose, const T* data) {
  set_uniform(gl, program_in_use(gl), location, values_of(rows, columns, count, data, transpose));
}

template <uint32_t columns, uint32_t rows, class T>
void ProgramUniformMatrix(Context& gl, GLuint name, GLint location, GLsizei count, GLboolean transpose,
                          const T* data) {
  set_uniform(gl, find_linked_program(gl, name), location, values_of(rows, columns, count, data, transpose));
}

template <class Real, class Int>
StateValue::Exact number_at(const std::byte* place, const shader::BasicType& type) {
  if (type.kind == TypeClass::boolean || type.numeric == NumericType::unsigned_integer)
    return load_unaligned<std::make_unsigned_t<Int>>(place);
  if (type.numeric == NumericType::signed_integer) return load_unaligned<Int>(place);
  return load_unaligned<Real>(place);
}

StateValue value_of(LinkedProgram& linked, const Resource& uniform, uint32_t element) {
  if (uniform.type.has_unit()) return linked.units[uniform.first_unit + element];
  const auto* offset =
      std::ranges::find_if(uniform.stage_offsets, [](const auto& each) { return each.has_value(); });
  const std::byte* place = linked.uniform_data(offset - uniform.stage_offsets.begin()) + offset->value_or(0);
  std::vector<StateValue::Exact> components;
  for (uint32_t i = 0; i < uniform.type.components(); ++i) {
    const std::byte* scalar =
        place + offset_in(uniform, element, i / uniform.type.rows, i % uniform.type.rows);
    components.push_back(uniform.type.is_wide ? number_at<double, int64_t>(scalar, uniform.type)
                                              : number_at<float, int32_t>(scalar, uniform.type));
  }
  return components;
}

template <class T>
void GetnUniform(Context& gl, GLuint name, GLint location, GLsizei capacity, T* out) {
  const Program* program = find_linked_program(gl, name);
  const shader::UniformLocation* found =
      program ? find_location(gl, program->interface(), location) : nullptr;
  if (!found) return;
  if (found->uniform == shader::UniformLocation::kInactive)
    return gl.error(GL_INVALID_OPERATION, "the uniform at location %d is not active", location);
  const StateValue value =
      value_of(*program->linked, program->interface().uniforms[found->uniform], found->element);
  if (std::cmp_greater(value.size() * sizeof(T), capacity)) {
    return gl.error(GL_INVALID_OPERATION, "the value needs %zu bytes", value.size() * sizeof(T));
  }
  value.write_to(out);
}

template <class T>
void GetUniform(Context& gl, GLuint name, GLint location, T* out) {
  GetnUniform(gl, name, location, INT32_MAX, out);
}

void bind_block(Context& gl, GLuint name, bool storage, GLuint block, GLuint binding) {
  const Program* program = find_program(gl, name);
  if (!program) return;
  const char* kind = storage ? "storage" : "uniform";
  if (block >= (storage ? program->interface().storage_blocks : program->interface().uniform_blocks).size())
    return gl.error(GL_INVALID_VALUE, "there is no %s block %u", kind, block);
  if (binding >=
      static_cast<GLuint>(storage ? gl.limits.storage_buffer_bindings : gl.limits.uniform_buffer_bindings))
    return gl.error(GL_INVALID_VALUE, "there is no %s buffer binding %u", kind, binding);
  LinkedProgram& linked = *program->linked;
  (storage ? linked.storage_block_bindings : linked.uniform_block_bindings)[block] = binding;
  linked.refresh_sources();
  gl.touch_shared(Dirty::buffer_blocks);
}

void UniformBlockBinding(Context& gl, GLuint name, GLuint block, GLuint binding) {
  bind_block(gl, name, false, block, binding);
}

void ShaderStorageBlockBinding(Context& gl, GLuint name, GLuint block, GLuint binding) {
  bind_block(gl, name, true, block, binding);
}

#define VECTOR_ENTRIES(rows, suffix, features)                                            \
  GL_DRAW_ENTRY_AS(Uniform##rows##suffix, Uniform, features),                             \
      GL_DRAW_ENTRY_AS(Uniform##rows##suffix##v, UniformVector<rows>, features),          \
      GL_DRAW_ENTRY_AS(ProgramUniform##rows##suffix, ProgramUniform, separable_programs), \
      GL_DRAW_ENTRY_AS(ProgramUniform##rows##suffix##v, ProgramUniformVector<rows>, separable_programs)
#define LONG_ENTRIES(rows, suffix)                                                               \
  GL_DRAW_ENTRY_AS(Uniform##rows##suffix##ARB, Uniform, ARB_gpu_shader_int64),                   \
      GL_DRAW_ENTRY_AS(Uniform##rows##suffix##vARB, UniformVector<rows>, ARB_gpu_shader_int64),  \
      GL_DRAW_ENTRY_AS(ProgramUniform##rows##suffix##ARB, ProgramUniform, ARB_gpu_shader_int64), \
      GL_DRAW_ENTRY_AS(ProgramUniform##rows##suffix##vARB, ProgramUniformVector<rows>, ARB_gpu_shader_int64)
#define MATRIX_ENTRIES(size, columns, rows, features)                                        \
  GL_DRAW_ENTRY_AS(UniformMatrix##size##v, (UniformMatrix<columns, rows>), features),        \
      GL_DRAW_ENTRY_AS(ProgramUniformMatrix##size##v, (ProgramUniformMatrix<columns, rows>), \
                       separable_programs)

constexpr EntryPoint kEntryPoints[] = {
    VECTOR_ENTRIES(1, f, es20),
    VECTOR_ENTRIES(2, f, es20),
    VECTOR_ENTRIES(3, f, es20),
    VECTOR_ENTRIES(4, f, es20),
    VECTOR_ENTRIES(1, i, es20),
    VECTOR_ENTRIES(2, i, es20),
    VECTOR_ENTRIES(3, i, es20),
    VECTOR_ENTRIES(4, i, es20),
    VECTOR_ENTRIES(1, ui, es30),
    VECTOR_ENTRIES(2, ui, es30),
    VECTOR_ENTRIES(3, ui, es30),
    VECTOR_ENTRIES(4, ui, es30),
    VECTOR_ENTRIES(1, d, ARB_gpu_shader_fp64),
    VECTOR_ENTRIES(2, d, ARB_gpu_shader_fp64),
    VECTOR_ENTRIES(3, d, ARB_gpu_shader_fp64),
    VECTOR_ENTRIES(4, d, ARB_gpu_shader_fp64),
    LONG_ENTRIES(1, i64),
    LONG_ENTRIES(2, i64),
    LONG_ENTRIES(3, i64),
    LONG_ENTRIES(4, i64),
    LONG_ENTRIES(1, ui64),
    LONG_ENTRIES(2, ui64),
    LONG_ENTRIES(3, ui64),
    LONG_ENTRIES(4, ui64),
    MATRIX_ENTRIES(2f, 2, 2, es20),
    MATRIX_ENTRIES(3f, 3, 3, es20),
    MATRIX_ENTRIES(4f, 4, 4, es20),
    MATRIX_ENTRIES(2x3f, 2, 3, es30),
    MATRIX_ENTRIES(2x4f, 2, 4, es30),
    MATRIX_ENTRIES(3x2f, 3, 2, es30),
    MATRIX_ENTRIES(3x4f, 3, 4, es30),
    MATRIX_ENTRIES(4x2f, 4, 2, es30),
    MATRIX_ENTRIES(4x3f, 4, 3, es30),
    MATRIX_ENTRIES(2d, 2, 2, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(3d, 3, 3, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(4d, 4, 4, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(2x3d, 2, 3, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(2x4d, 2, 4, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(3x2d, 3, 2, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(3x4d, 3, 4, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(4x2d, 4, 2, ARB_gpu_shader_fp64),
    MATRIX_ENTRIES(4x3d, 4, 3, ARB_gpu_shader_fp64),
    GL_ENTRY_AS(GetUniformfv, GetUniform, es20),
    GL_ENTRY_AS(GetUniformiv, GetUniform, es20),
    GL_ENTRY_AS(GetUniformuiv, GetUniform, es30),
    GL_ENTRY_AS(GetUniformdv, GetUniform, ARB_gpu_shader_fp64),
    GL_ENTRY_AS(GetnUniformfv, GetnUniform, EXT_robustness | KHR_robustness),
    GL_ENTRY_AS(GetnUniformiv, GetnUniform, EXT_robustness | KHR_robustness),
    GL_ENTRY_AS(GetnUniformuiv, GetnUniform, KHR_robustness),
    GL_ENTRY_AS(GetnUniformdv, GetnUniform, ARB_gpu_shader_fp64),
    GL_ENTRY_AS(GetnUniformfvARB, GetnUniform, ARB_robustness),
    GL_ENTRY_AS(GetnUniformivARB, GetnUniform, ARB_robustness),
    GL_ENTRY_AS(GetnUniformuivARB, GetnUniform, ARB_robustness),
    GL_ENTRY_AS(GetnUniformdvARB, GetnUniform, ARB_robustness),
    GL_ENTRY_AS(GetUniformi64vARB, GetUniform, ARB_gpu_shader_int64),
    GL_ENTRY_AS(GetUniformui64vARB, GetUniform, ARB_gpu_shader_int64),
    GL_ENTRY_AS(GetnUniformi64vARB, GetnUniform, ARB_gpu_shader_int64),
    GL_ENTRY_AS(GetnUniformui64vARB, GetnUniform, ARB_gpu_shader_int64),
    GL_ENTRY(UniformBlockBinding, es30),
    GL_ENTRY(ShaderStorageBlockBinding, ARB_shader_storage_buffer_object),
};

}  // namespace

const ApiTable kUniformApi{kEntryPoints};

}  // namespace paneless::gl
