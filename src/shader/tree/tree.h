// A shader after parsing and checking. All of it is valid, names are resolved, conversions are spelled out,
// and each constant expression is one node.
#pragma once

#include "shader/language/built_in_functions.h"
#include "shader/language/built_in_variables.h"
#include "shader/source/token.h"
#include "shader/tree/constant.h"

namespace paneless::shader::glsl {

struct Function;

// Also a parameter, or an interface block.
struct Variable {
  std::string_view name;
  Type type;
  MaybePrecision precision;
  Storage storage = Storage::local;
  Flags<Qualifier> qualifiers;
  Layout layout;
  const BuiltInVariable* built_in = nullptr;
  const Constant* value = nullptr;      // Of a constant; of a global or a uniform, its first.
  const Function* signature = nullptr;  // Of a subroutine uniform.
  uint32_t number = 0;                  // Counts the variables of a unit.
  const Token* declaration = nullptr;   // Null for a built-in.

  bool used = false;
  // It keeps the value that it is declared with, and no use can be reached without the declaration.
  bool fixed = false;
  bool assigned = false;
  bool initialized = false;
};

struct Swizzle {
  std::array<uint8_t, 4> components{};
  uint8_t count = 0;
};

struct Expression {
  enum class Kind : uint8_t {
    constant,
    variable,
    index,        // a[b]
    member,       // a.member
    swizzle,      // a.swizzle
    open_length,  // a.length(), where the size is open so far
    construct,    // type(a, b, ...), and every conversion
    operation,    // An operator or a built-in function.
    equal,        // a == b, of any type
    not_equal,
    logical_and,
    logical_or,
    select,       // a ? b : c
    sequence,     // a, b
    declare,      // The `a` of a declaration with no initializer.
    initialize,   // The `a = b` of a declaration.
    assign,       // a = b
    update,       // a = a operation b, with a evaluated once. ++a is one too.
    post_update,  // The same, giving a's old value.
    call,
  };
  using Operands = std::span<const Expression* const>;

  Kind kind{};
  Type type;
  MaybePrecision precision;

  const Constant* constant = nullptr;
  const Function* function = nullptr;
  Operation operation;
  uint32_t member = 0;
  Swizzle swizzle;
  Operands operands;

  // Of a variable, and of any part that indices, members and swizzles select from it.
  Variable* variable = nullptr;
  Flags<Qualifier> qualifiers;

  bool has_computed_index = false;  // Into an array or a matrix, on the way to this part.
  bool has_effects = false;
  uint32_t depth = 0;

  const Expression& operand(size_t position) const { return *operands[position]; }
  // Of an integer constant.
  int64_t integer() const {
    const Component value = constant->components[0];
    return type.scalar == Scalar::int32 ? int64_t{value.as<int32_t>()} : int64_t{value.as<uint32_t>()};
  }
};

struct Statement {
  enum class Kind : uint8_t {
    block,
    expression,
    if_,
    while_,  // Also `for`, whose first part stands before it.
    do_,
    switch_,
    label,
    break_,
    continue_,
    return_,
    discard,
  };

  Kind kind = Kind::block;
  const Expression* expression = nullptr;  // Null in `default`, in an endless `for` and in a bare `return`.
  std::span<const Statement> body;
  std::span<const Statement> otherwise;  // Of `if`.
  const Expression* step = nullptr;      // Of `for`.
};

struct Function {
  std::string_view name;
  Type result;
  MaybePrecision precision;
  std::span<const Parameter> parameters;
  std::span<Variable* const> variables;  // One for each parameter.
  bool defined = false;
  std::span<const Statement> body;
  uint32_t number = 0;  // Counts the functions of a unit.
  size_t source = 0;    // The last one that has declared it, counted from 1.

  // A subroutine type is a function too. It calls the one of its `choices` whose index is its last argument.
  bool is_subroutine_type = false;
  std::span<const Function* const> choices;
  std::span<const Function* const> subroutine_types;  // Those that can choose this one.
  std::optional<uint32_t> index;
};

// The sources of one stage.
struct Unit {
  Language language;  // Of the source with the highest version.
  bool all_invariant = false;
  bool has_precise = false;
  Layout inputs;   // From `layout(...) in;`, and from gl_FragCoord.
  Layout outputs;  // From `layout(...) out;`, and from gl_FragDepth.
  bool has_feedback = false;
  std::array<std::optional<uint32_t>, kMaxFeedbackBuffers> feedback_strides;
  // Where gl_PerVertex is declared again, a bit for each of kPerVertexNames that it keeps.
  std::optional<uint32_t> per_vertex_inputs;
  std::optional<uint32_t> per_vertex_outputs;

  std::vector<Variable*> interface;     // The globals that GL knows of, in the order of their declarations.
  std::vector<Statement> initializers;  // Of globals. They run before main().
  const Function* main = nullptr;
  std::vector<Function*> subroutines;
  uint32_t variable_count = 0;
  uint32_t function_count = 0;
  std::string link_error;  // For a fault that only a link may report.
};

}  // namespace paneless::shader::glsl
