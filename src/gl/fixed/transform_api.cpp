// Matrices and clip planes: ES 1.1 §2.10 and §2.11.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<MatrixMode> kMatrixModes[] = {{GL_MODELVIEW, MatrixMode::modelview},
                                                {GL_PROJECTION, MatrixMode::projection},
                                                {GL_TEXTURE, MatrixMode::texture}};

// Null, with the error, for that of a unit that has none.
MatrixStack* stack_of(Context& gl, MatrixMode mode) {
  if (mode == MatrixMode::texture)
    return check_active_unit(gl) ? &gl.fixed->texture_matrices[gl.textures.active_unit] : nullptr;
  return mode == MatrixMode::modelview ? &gl.fixed->modelview : &gl.fixed->projection;
}

// The current stack, marked as changed.
MatrixStack* edit_stack(Context& gl) {
  const MatrixMode mode = gl.fixed->transform.matrix_mode;
  gl.touch(mode == MatrixMode::texture ? Dirty::fixed_values : Dirty::fixed_transform);
  return stack_of(gl, mode);
}

void load(Context& gl, const Matrix& matrix) {
  if (MatrixStack* stack = edit_stack(gl)) stack->top() = matrix;
}

void multiply(Context& gl, const Matrix& matrix) {
  if (MatrixStack* stack = edit_stack(gl)) stack->top() = stack->top() * matrix;
}

void SetMatrixMode(Context& gl, GLenum mode) {
  if (const auto* row = gl.look_up(kMatrixModes, mode, "matrix mode"))
    gl.fixed->transform.matrix_mode = row->value;
}

void LoadIdentity(Context& gl) {
  load(gl, {});
}

template <class Number>
Vec4 read_vector(const Number* values) {
  Vec4 vector;
  constexpr Numbers kReals = sizeof(Number) == sizeof(GLfloat) ? Numbers::floats : Numbers::doubles;
  const Argument argument(std::is_integral_v<Number> ? Numbers::fixed_point : kReals, values, true);
  for (size_t i = 0; i < vector.size(); ++i) vector[i] = argument.real(i);
  return vector;
}

template <class Number>
Matrix read_matrix(const Number* values) {
  if constexpr (std::is_same_v<Number, GLfloat>) return load_unaligned<Matrix>(values);
  return {{read_vector(values), read_vector(values + 4), read_vector(values + 8), read_vector(values + 12)}};
}

template <auto apply, class Number>
void TakeMatrix(Context& gl, const Number* values) {
  if (check_values(gl, values)) apply(gl, read_matrix(values));
}

template <auto apply, class Number>
void TakeTransposed(Context& gl, const Number* values) {
  if (check_values(gl, values)) apply(gl, transposed(read_matrix(values)));
}

// The form of a call that takes doubles in place of floats.
template <auto function, class... Doubles>
void WithDoubles(Context& gl, Doubles... values) {
  function(gl, static_cast<GLfloat>(values)...);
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
  MatrixStack* stack = stack_of(gl, gl.fixed->transform.matrix_mode);
  if (stack && stack->matrices.size() == kMaxStackDepth)
    return gl.error(GL_STACK_OVERFLOW, "the stack is full, with %u matrices", kMaxStackDepth);
  if (stack) stack->matrices.push_back(stack->top());
}

void PopMatrix(Context& gl) {
  MatrixStack* stack = edit_stack(gl);
  if (stack && stack->matrices.size() == 1)
    return gl.error(GL_STACK_UNDERFLOW, "the stack has only one matrix");
  if (stack) stack->matrices.pop_back();
}

Vec4* find_plane(Context& gl, GLenum name) {
  if (name - GL_CLIP_PLANE0 < static_cast<GLenum>(gl.limits.clip_distances))
    return &gl.fixed->transform.clip_planes[name - GL_CLIP_PLANE0];
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a clip plane", name);
}

template <class Number>
void SetClipPlane(Context& gl, GLenum name, const Number* equation) {
  Vec4* plane = find_plane(gl, name);
  if (!plane || !check_values(gl, equation)) return;
  *plane = transform_plane(gl.fixed->modelview.top(), read_vector(equation));
  gl.touch(Dirty::fixed_values);
}

template <Numbers numbers, class Number>
void GetClipPlane(Context& gl, GLenum name, Number* equation) {
  if (const Vec4* plane = find_plane(gl, name)) write_value<numbers>(*plane, equation);
}

// Has no value, with the error, if there is no such stack.
template <class Read>
StateValue query(Context& gl, MatrixMode mode, Read read) {
  const MatrixStack* stack = stack_of(gl, mode);
  return stack ? StateValue(read(*stack)) : std::vector<GLint>();
}

template <class Number>
std::array<Number, 16> columns_of(const MatrixStack& stack) {
  return std::bit_cast<std::array<Number, 16>>(stack.top());
}

std::array<GLfloat, 16> rows_of(const MatrixStack& stack) {
  return std::bit_cast<std::array<GLfloat, 16>>(transposed(stack.top()));
}

size_t depth_of(const MatrixStack& stack) {
  return stack.matrices.size();
}

#define WITH_OES_NAME(gl_name, function) \
  GL_DRAW_ENTRY_AS(gl_name, function, es11), GL_DRAW_ENTRY_AS(gl_name##OES, function, OES_single_precision)
#define MATRIX_CALLS(Name, apply)                                              \
  GL_DRAW_ENTRY_AS(Name##Matrixf, TakeMatrix<apply>, fixed_function),          \
      GL_DRAW_ENTRY_AS(Name##Matrixd, TakeMatrix<apply>, compat),              \
      GL_FIXED_ENTRIES(Name##Matrixx, TakeMatrix<apply>),                      \
      GL_DRAW_ENTRY_AS(Name##TransposeMatrixf, TakeTransposed<apply>, compat), \
      GL_DRAW_ENTRY_AS(Name##TransposeMatrixd, TakeTransposed<apply>, compat)
#define MOTION_CALLS(Name)                                                                         \
  GL_DRAW_ENTRY(Name##f, fixed_function), GL_DRAW_ENTRY_AS(Name##d, WithDoubles<Name##f>, compat), \
      GL_FIXED_ENTRIES_OF(Name##x, Name##f)
#define VOLUME_CALLS(Name)                                                               \
  WITH_OES_NAME(Name##f, Name##f), GL_DRAW_ENTRY_AS(Name, WithDoubles<Name##f>, compat), \
      GL_FIXED_ENTRIES_OF(Name##x, Name##f)

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(MatrixMode, SetMatrixMode, fixed_function),
    GL_DRAW_ENTRY(PushMatrix, fixed_function),
    GL_DRAW_ENTRY(PopMatrix, fixed_function),
    GL_DRAW_ENTRY(LoadIdentity, fixed_function),
    MATRIX_CALLS(Load, load),
    MATRIX_CALLS(Mult, multiply),
    MOTION_CALLS(Translate),
    MOTION_CALLS(Scale),
    MOTION_CALLS(Rotate),
    VOLUME_CALLS(Ortho),
    VOLUME_CALLS(Frustum),
    WITH_OES_NAME(ClipPlanef, SetClipPlane),
    GL_DRAW_ENTRY_AS(ClipPlane, SetClipPlane, compat),
    GL_FIXED_ENTRIES(ClipPlanex, SetClipPlane),
    WITH_OES_NAME(GetClipPlanef, GetClipPlane<Numbers::floats>),
    GL_DRAW_ENTRY_AS(GetClipPlane, GetClipPlane<Numbers::doubles>, compat),
    GL_FIXED_ENTRIES(GetClipPlanex, GetClipPlane<Numbers::fixed_point>),
};

#define STACK_STATE(NAME, mode)                                                       \
  GL_STATE(GL_##NAME##_MATRIX, fixed_function, query(gl, mode, columns_of<GLfloat>)), \
      GL_STATE(GL_##NAME##_MATRIX_FLOAT_AS_INT_BITS_OES, OES_matrix_get,              \
               query(gl, mode, columns_of<GLint>)),                                   \
      GL_STATE(GL_TRANSPOSE_##NAME##_MATRIX, compat, query(gl, mode, rows_of)),       \
      GL_STATE(GL_##NAME##_STACK_DEPTH, fixed_function, query(gl, mode, depth_of)),   \
      GL_STATE(GL_MAX_##NAME##_STACK_DEPTH, fixed_function, kMaxStackDepth)

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_MATRIX_MODE, fixed_function, enum_of(kMatrixModes, gl.fixed->transform.matrix_mode)),
    STACK_STATE(MODELVIEW, MatrixMode::modelview),
    STACK_STATE(PROJECTION, MatrixMode::projection),
    STACK_STATE(TEXTURE, MatrixMode::texture),
    GL_STATE(GL_MAX_CLIP_PLANES, es11, gl.limits.clip_distances),
};

}  // namespace

constinit const ApiTable kTransformApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
