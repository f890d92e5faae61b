// For the calls that set or get a parameter by its name, each in several types: glTexParameter, glLight and
// their like.
#pragma once

#include <array>
#include <limits>

#include "gl/api/state_value.h"
#include "gl/context/context.h"

namespace paneless::gl {

// What a call's numbers mean. Only colours tell the two kinds of integers apart.
enum class Numbers : uint8_t { floats, doubles, integers, pure_integers, fixed_point };

// A parameter's new value, which can be read as whatever type the parameter has (ES 3.1 §2.2.1).
class Argument {
 public:
  Argument(Numbers numbers, const void* values, bool is_vector)
      : numbers_(numbers), values_(values), is_vector_(is_vector) {}

  bool is_vector() const { return is_vector_; }
  GLfloat real(size_t index = 0) const;
  GLint integer(size_t index = 0) const;
  // A fixed-point call does not scale it.
  GLenum symbol() const;
  // The largest integer is 1. Pure integers keep their bits.
  GLfloat channel(size_t index) const;

 private:
  Numbers numbers_;
  const void* values_;
  bool is_vector_;
};

struct Range {
  GLfloat least = -std::numeric_limits<GLfloat>::infinity();
  GLfloat greatest = std::numeric_limits<GLfloat>::infinity();
};
constexpr Range kNotNegative{.least = 0};

// Each of these sets a field; or returns false, with the error, and leaves it alone.
bool assign(Context& gl, const Argument& argument, bool& field);
bool assign(Context& gl, const Argument& argument, GLfloat& field, Range range = {});
bool assign(Context& gl, const Argument& argument, std::span<GLfloat> field);
bool assign(Context& gl, const Argument& argument, std::span<GLint> field);
bool assign_color(Context& gl, const Argument& argument, std::array<GLfloat, 4>& field);

template <class Value, size_t count>
bool assign(Context& gl, const Argument& argument, auto&& field, const EnumRow<Value> (&table)[count]) {
  const auto* row = gl.look_up(table, argument.symbol(), "value for this parameter");
  if (row) field = row->value;
  return row != nullptr;
}

// A row has no setter if it is read-only, and no getter if it is write-only.
template <class State>
struct Parameter {
  GLenum name;
  Features needs;
  StateValue (*get)(const State& state);
  bool (*set)(Context& gl, State& state, const Argument& argument) = nullptr;
};

// The functions of a row. The expressions can use `state`, and a setter's also `gl` and `argument`.
#define GETTER(...) []([[maybe_unused]] const auto& state) -> StateValue { return __VA_ARGS__; }
#define SETTER(...) [](Context& gl, auto& state, const Argument& argument) -> bool { return __VA_ARGS__; }
#define FIELD(field, ...) \
  GETTER(state.field), SETTER(assign(gl, argument, state.field __VA_OPT__(, ) __VA_ARGS__))
#define ONE_OF(table, field) \
  GETTER(enum_of(table, state.field)), SETTER(assign(gl, argument, state.field, table))
#define COLOR(field, assigner) \
  GETTER(StateValue::normalized(state.field)), SETTER(assigner(gl, argument, state.field))

template <class State, size_t count>
bool set_parameter(Context& gl, const Parameter<State> (&table)[count], State& state, GLenum name,
                   const Argument& argument) {
  const auto* row = gl.look_up(table, name, "parameter");
  if (row && !row->set) return gl.fail(GL_INVALID_ENUM, "parameter 0x%04X is read-only", name);
  return row && row->set(gl, state, argument);
}

template <class State, size_t count>
std::optional<StateValue> get_parameter(Context& gl, const Parameter<State> (&table)[count],
                                        const State& state, GLenum name) {
  const auto* row = gl.look_up(table, name, "parameter");
  if (!row) return std::nullopt;
  if (!row->get) return gl.fail(GL_INVALID_ENUM, "parameter 0x%04X cannot be queried", name);
  return row->get(state);
}

// The entry points. `set` and `get` take the object first, if the call names one.
template <auto set, Numbers numbers, class Number>
void SetScalar(Context& gl, GLuint object, GLenum name, Number value) {
  set(gl, object, name, Argument(numbers, &value, false));
}

template <auto set, Numbers numbers, class Number>
void SetScalar(Context& gl, GLenum name, Number value) {
  set(gl, name, Argument(numbers, &value, false));
}

bool check_values(Context& gl, const void* values);

template <auto set, Numbers numbers, class Number>
void SetVector(Context& gl, GLuint object, GLenum name, const Number* values) {
  if (check_values(gl, values)) set(gl, object, name, Argument(numbers, values, true));
}

template <auto set, Numbers numbers, class Number>
void SetVector(Context& gl, GLenum name, const Number* values) {
  if (check_values(gl, values)) set(gl, name, Argument(numbers, values, true));
}

template <Numbers numbers, class Number>
void write_value(const StateValue& value, Number* out) {
  if constexpr (numbers == Numbers::fixed_point) {
    value.write_fixed_to(out);
  } else {
    value.write_to(out);
  }
}

template <auto get, Numbers numbers, class Number>
void GetVector(Context& gl, GLuint object, GLenum name, Number* out) {
  if (const std::optional<StateValue> value = get(gl, object, name)) write_value<numbers>(*value, out);
}

// gl<Name>f, gl<Name>fv, gl<Name>x and gl<Name>xv of ES 1.1.
#define GL_ES1_SETTERS(Name, set)                                                    \
  GL_DRAW_ENTRY_AS(Name##f, (SetScalar<set, Numbers::floats>), fixed_function),      \
      GL_DRAW_ENTRY_AS(Name##fv, (SetVector<set, Numbers::floats>), fixed_function), \
      GL_FIXED_ENTRIES(Name##x, (SetScalar<set, Numbers::fixed_point>)),             \
      GL_FIXED_ENTRIES(Name##xv, (SetVector<set, Numbers::fixed_point>))
// gl<Name>i and gl<Name>iv, and glGet<Name>iv.
#define GL_INTEGER_SETTERS(Name, set, features)                             \
  GL_DRAW_ENTRY_AS(Name##i, (SetScalar<set, Numbers::integers>), features), \
      GL_DRAW_ENTRY_AS(Name##iv, (SetVector<set, Numbers::integers>), features)
#define GL_INTEGER_GETTER(Name, get, features) \
  GL_DRAW_ENTRY_AS(Get##Name##iv, (GetVector<get, Numbers::integers>), features)
// glGet<Name>fv and glGet<Name>xv.
#define GL_ES1_GETTERS(Name, get)                                                     \
  GL_DRAW_ENTRY_AS(Get##Name##fv, (GetVector<get, Numbers::floats>), fixed_function), \
      GL_FIXED_ENTRIES(Get##Name##xv, (GetVector<get, Numbers::fixed_point>))

}  // namespace paneless::gl
