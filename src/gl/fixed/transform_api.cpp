// Matrices, texture coordinate generation and clip planes: ES 1.1 §2.10 and §2.11.
#include "gl/chapter.h"
#include "gl/fixed/state.h"
#include "gl/parameter.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<MatrixMode> kMatrixModes[] = {{GL_MODELVIEW, MatrixMode::modelview},
                                                {GL_PROJECTION, MatrixMode::projection},
                                                {GL_TEXTURE, MatrixMode::texture}};

constexpr EnumRow<TexGenMode> kTexGenModes[] = {{GL_NORMAL_MAP_OES, TexGenMode::normal_map},
                                                {GL_REFLECTION_MAP_OES, TexGenMode::reflection_map}};

constexpr Parameter<TexGen> kTexGenParameters[] = {
    {GL_TEXTURE_GEN_MODE_OES, OES_texture_cube_map, ONE_OF(kTexGenModes, mode)}};

MatrixStack& stack_of(Context& gl, MatrixMode mode) {
  if (mode == MatrixMode::texture) return active_unit(gl).matrices;
  return mode == MatrixMode::modelview ? gl.fixed->modelview : gl.fixed->projection;
}

// The current stack, marked as changed.
MatrixStack& edit_stack(Context& gl) {
  const MatrixMode mode = gl.fixed->matrix_mode;
  gl.touch(mode == MatrixMode::texture ? Dirty::fixed_values : Dirty::fixed_transform);
  return stack_of(gl, mode);
}

void multiply(Context& gl, const Matrix& matrix) {
  Matrix& top = edit_stack(gl).top();
  top = top * matrix;
}

void SetMatrixMode(Context& gl, GLenum mode) {
  if (const auto* row = gl.look_up(kMatrixModes, mode, "matrix mode")) gl.fixed->matrix_mode = row->value;
}

void LoadIdentity(Context& gl) {
  edit_stack(gl).top() = {};
}

template <class Number>
Vec4 read_vector(const Number* values) {
  Vec4 vector;
  const Argument argument(std::is_integral_v<Number> ? Numbers::fixed_point : Numbers::floats, values, true);
  for (size_t i = 0; i < vector.size(); ++i) vector[i] = argument.real(i);
  return vector;
}

template <class Number>
Matrix read_matrix(const Number* values) {
  if constexpr (std::is_same_v<Number, GLfloat>) return load_unaligned<Matrix>(values);
  return {{read_vector(values), read_vector(values + 4), read_vector(values + 8), read_vector(values + 12)}};
}

template <class Number>
void LoadMatrix(Context& gl, const Number* values) {
  if (check_values(gl, values)) edit_stack(gl).top() = read_matrix(values);
}

template <class Number>
void MultMatrix(Context& gl, const Number* values) {
  if (check_values(gl, values)) multiply(gl, read_matrix(values));
}

void Translatef(Context& gl, GLfloat x, GLfloat y, GLfloat z) {
  multiply(gl, Matrix::translation({x, y, z}));
}

void Scalef(Context& gl, GLfloat x, GLfloat y, GLfloat z) {
  multiply(gl, Matrix::scaling({x, y, z}));
}

void Rotatef(Context& gl, GLfloat degrees, GLfloat x, GLfloat y, GLfloat z) {
  multiply(gl, Matrix::rotation(degrees, {x, y, z}));
}

bool check_volume(Context& gl, Vec3 least, Vec3 greatest) {
  constexpr const char* kSizes[] = {"width", "height", "depth"};
  for (size_t i = 0; i < 3; ++i) {
    if (least[i] == greatest[i]) return gl.fail(GL_INVALID_VALUE, "the view volume has no %s", kSizes[i]);
  }
  return true;
}

void Orthof(Context& gl, GLfloat left, GLfloat right, GLfloat bottom, GLfloat top, GLfloat near,
            GLfloat far) {
  const Vec3 least{left, bottom, near};
  const Vec3 greatest{right, top, far};
  if (check_volume(gl, least, greatest)) multiply(gl, Matrix::orthographic(least, greatest));
}

void Frustumf(Context& gl, GLfloat left, GLfloat right, GLfloat bottom, GLfloat top, GLfloat near,
              GLfloat far) {
  if (near <= 0 || far <= 0) return gl.error(GL_INVALID_VALUE, "the near and far distances must be positive");
  const Vec3 least{left, bottom, near};
  const Vec3 greatest{right, top, far};
  if (check_volume(gl, least, greatest)) multiply(gl, Matrix::frustum(least, greatest));
}

void PushMatrix(Context& gl) {
  MatrixStack& stack = stack_of(gl, gl.fixed->matrix_mode);
  if (stack.matrices.size() == kMaxStackDepth)
    return gl.error(GL_STACK_OVERFLOW, "the stack is full, with %u matrices", kMaxStackDepth);
  stack.matrices.push_back(stack.top());
}

void PopMatrix(Context& gl) {
  if (stack_of(gl, gl.fixed->matrix_mode).matrices.size() == 1)
    return gl.error(GL_STACK_UNDERFLOW, "the stack has only one matrix");
  edit_stack(gl).matrices.pop_back();
}

ClipPlane* find_plane(Context& gl, GLenum name) {
  if (name - GL_CLIP_PLANE0 < kMaxClipPlanes) return &gl.fixed->clip_planes[name - GL_CLIP_PLANE0];
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a clip plane", name);
}

template <class Number>
void SetClipPlane(Context& gl, GLenum name, const Number* equation) {
  ClipPlane* plane = find_plane(gl, name);
  if (!plane || !check_values(gl, equation)) return;
  plane->equation = transform_plane(gl.fixed->modelview.top(), read_vector(equation));
  gl.touch(Dirty::fixed_values);
}

template <Numbers numbers, class Number>
void GetClipPlane(Context& gl, GLenum name, Number* equation) {
  if (const ClipPlane* plane = find_plane(gl, name)) write_value<numbers>(plane->equation, equation);
}

// OES_texture_cube_map sets s, t and r together.
bool check_coordinates(Context& gl, GLenum coordinates) {
  return coordinates == GL_TEXTURE_GEN_STR_OES ||
         gl.fail(GL_INVALID_ENUM, "0x%04X is not GL_TEXTURE_GEN_STR_OES", coordinates);
}

void set_tex_gen(Context& gl, GLenum coordinates, GLenum name, const Argument& argument) {
  auto& [s, t, r, q] = active_unit(gl).generators;
  if (!check_coordinates(gl, coordinates) || !set_parameter(gl, kTexGenParameters, s, name, argument)) return;
  t.mode = r.mode = s.mode;
  gl.touch(Dirty::fixed_key);
}

std::optional<StateValue> get_tex_gen(Context& gl, GLenum coordinates, GLenum name) {
  if (!check_coordinates(gl, coordinates)) return std::nullopt;
  return get_parameter(gl, kTexGenParameters, active_unit(gl).generators[0], name);
}

template <class Number>
std::array<Number, 16> elements_of(Context& gl, MatrixMode mode) {
  return std::bit_cast<std::array<Number, 16>>(stack_of(gl, mode).top());
}

#define WITH_OES_NAME(gl_name, function) \
  GL_DRAW_ENTRY_AS(gl_name, function, es11), GL_DRAW_ENTRY_AS(gl_name##OES, function, OES_single_precision)
#define TEX_GEN_CALLS(suffix, numbers)                                                                 \
  GL_DRAW_ENTRY_AS(TexGen##suffix##OES, (SetScalar<set_tex_gen, numbers>), OES_texture_cube_map),      \
      GL_DRAW_ENTRY_AS(TexGen##suffix##vOES, (SetVector<set_tex_gen, numbers>), OES_texture_cube_map), \
      GL_DRAW_ENTRY_AS(GetTexGen##suffix##vOES, (GetVector<get_tex_gen, numbers>), OES_texture_cube_map)

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(MatrixMode, SetMatrixMode, fixed_function),
    GL_DRAW_ENTRY(PushMatrix, fixed_function),
    GL_DRAW_ENTRY(PopMatrix, fixed_function),
    GL_DRAW_ENTRY(LoadIdentity, fixed_function),
    GL_DRAW_ENTRY_AS(LoadMatrixf, LoadMatrix, fixed_function),
    GL_FIXED_ENTRIES(LoadMatrixx, LoadMatrix),
    GL_DRAW_ENTRY_AS(MultMatrixf, MultMatrix, fixed_function),
    GL_FIXED_ENTRIES(MultMatrixx, MultMatrix),
    GL_DRAW_ENTRY(Translatef, fixed_function),
    GL_FIXED_ENTRIES_OF(Translatex, Translatef),
    GL_DRAW_ENTRY(Scalef, fixed_function),
    GL_FIXED_ENTRIES_OF(Scalex, Scalef),
    GL_DRAW_ENTRY(Rotatef, fixed_function),
    GL_FIXED_ENTRIES_OF(Rotatex, Rotatef),
    WITH_OES_NAME(Orthof, Orthof),
    GL_FIXED_ENTRIES_OF(Orthox, Orthof),
    WITH_OES_NAME(Frustumf, Frustumf),
    GL_FIXED_ENTRIES_OF(Frustumx, Frustumf),
    WITH_OES_NAME(ClipPlanef, SetClipPlane),
    GL_FIXED_ENTRIES(ClipPlanex, SetClipPlane),
    WITH_OES_NAME(GetClipPlanef, GetClipPlane<Numbers::floats>),
    GL_FIXED_ENTRIES(GetClipPlanex, GetClipPlane<Numbers::fixed_point>),
    TEX_GEN_CALLS(f, Numbers::floats),
    TEX_GEN_CALLS(i, Numbers::integers),
    TEX_GEN_CALLS(x, Numbers::fixed_point),
};

#define STACK_STATE(NAME, mode)                                                                         \
  GL_STATE(GL_##NAME##_MATRIX, fixed_function, elements_of<GLfloat>(gl, mode)),                         \
      GL_STATE(GL_##NAME##_MATRIX_FLOAT_AS_INT_BITS_OES, OES_matrix_get, elements_of<GLint>(gl, mode)), \
      GL_STATE(GL_##NAME##_STACK_DEPTH, fixed_function, stack_of(gl, mode).matrices.size()),            \
      GL_STATE(GL_MAX_##NAME##_STACK_DEPTH, fixed_function, kMaxStackDepth)

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_MATRIX_MODE, fixed_function, enum_of(kMatrixModes, gl.fixed->matrix_mode)),
    STACK_STATE(MODELVIEW, MatrixMode::modelview),
    STACK_STATE(PROJECTION, MatrixMode::projection),
    STACK_STATE(TEXTURE, MatrixMode::texture),
    GL_STATE(GL_MAX_CLIP_PLANES, fixed_function, kMaxClipPlanes),
};

}  // namespace

constinit const Chapter kTransformChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
