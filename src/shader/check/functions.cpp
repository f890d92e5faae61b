// Functions (GLSL ES 3.10 §6.1), and what holds for their calls among each other.
#include "shader/check/declarations.h"
#include "shader/check/expressions.h"

namespace paneless::shader::glsl {
namespace {

bool same_types(std::span<const Parameter> a, std::span<const Parameter> b) {
  return std::ranges::equal(a, b, {}, &Parameter::type, &Parameter::type);
}

// GLSL ES 3.10 §4.6
Passing check_parameter(const Declarator& parameter) {
  const Qualifiers& qualifiers = *parameter.qualifiers;
  const Token& name = *parameter.name;
  Flags<Qualifier> allowed =
      kPrecisions | Flags{Qualifier::const_, Qualifier::in, Qualifier::out, Qualifier::inout};
  if (parameter.type.base == Base::image) allowed |= kMemoryQualifiers;
  qualifiers.allow_only(allowed, {}, "a parameter");
  check_complete(parameter);
  if (!qualifiers.has({Qualifier::out, Qualifier::inout})) return Passing::in;
  if (qualifiers.has(Qualifier::const_)) fail_at(name, "a 'const' parameter cannot be 'out' or 'inout'");
  if (parameter.type.has_opaque())
    fail_at(name, "a parameter of type '{}' cannot be 'out' or 'inout'", parameter.type);
  return qualifiers.has(Qualifier::out) ? Passing::out : Passing::inout;
}

Function read_signature(Context& context, const Declarator& header, std::span<const Declarator> declarators) {
  const Token& name = *header.name;
  const Type& result = header.type;
  header.qualifiers->allow_only(kPrecisions, {}, "a function's result");
  if (result.has_open_size() || result.has_opaque()) fail_at(name, "a function cannot return '{}'", result);
  if (result.has_array() && !context.has(feature::arrays_as_values))
    fail_at(name, "returning an array {}", context.language.why_not(feature::arrays_as_values.availability));
  if (declarators.size() > kMaxParameters)
    fail_at(name, "a function has more than {} parameters", kMaxParameters);

  std::vector<Parameter> parameters;
  std::vector<Variable*> variables;
  for (const Declarator& declarator : declarators) {
    const Passing passing = check_parameter(declarator);
    parameters.push_back({declarator.type, passing});
    variables.push_back(context.add({.name = declarator.name->text,
                                     .type = declarator.type,
                                     .precision = check_precision(context, declarator),
                                     .storage = Storage::parameter,
                                     .qualifiers = declarator.qualifiers->all(),
                                     .fixed = passing == Passing::in}));
  }
  return {name.text, result, check_precision(context, header), context.pool.copy(parameters),
          context.pool.copy(variables)};
}

// GLSL ES 3.00 §4.2.3, GLSL ES 1.00 §4.2.6
void check_against_built_ins(Context& context, const Token& name, const Function& function) {
  std::vector<Type> types;
  for (const Parameter& parameter : function.parameters) types.push_back(parameter.type);
  context.overloads.clear();
  add_overloads(name.text, types, context.overloads);
  for (const Overload& overload : context.overloads) {
    if (!context.language.has(overload.availability)) continue;
    if (!context.has(feature::built_in_overloads) || same_types(overload.parameters(), function.parameters))
      fail_at(name, "'{}' is a built-in function, and cannot be declared again", name.text);
  }
}

void check_agreement(const Token& name, const Function& earlier, const Function& later) {
  if (earlier.result != later.result)
    fail_at(name, "'{}' was declared to return '{}'", name.text, earlier.result);
  if (earlier.precision != later.precision)
    fail_at(name, "'{}' was declared to return another precision", name.text);
  for (size_t i = 0; i < later.parameters.size(); ++i) {
    const Variable& a = *earlier.variables[i];
    const Variable& b = *later.variables[i];
    if (earlier.parameters[i].passing != later.parameters[i].passing || a.precision != b.precision ||
        a.qualifiers.any(Qualifier::const_) != b.qualifiers.any(Qualifier::const_)) {
      fail_at(name, "parameter {} of '{}' was declared with other qualifiers", i + 1, name.text);
    }
  }
}

// Walks the calls from a function, depth first.
class CallWalk {
 public:
  explicit CallWalk(const Context& context) : calls_(context.calls), states_(calls_.size()) {}

  // Fails at a recursion, which GLSL forbids even in code that never runs.
  void visit(uint32_t caller, size_t depth = 0) {
    if (states_[caller] == State::done) return;
    states_[caller] = State::open;
    for (const Call& call : calls_[caller]) {
      if (states_[call.callee->number] == State::open)
        fail_at(*call.at, "'{}' is called recursively", call.at->text);
      if (depth == kMaxNesting) fail_at(*call.at, "calls are nested more than {} deep", kMaxNesting);
      if (!call.callee->defined && !undefined_) undefined_ = call.at;
      visit(call.callee->number, depth + 1);
    }
    states_[caller] = State::done;
  }

  // The first call so far of a function that has no body.
  const Token* undefined() const { return undefined_; }

 private:
  enum class State : uint8_t { unseen, open, done };

  const std::vector<std::vector<Call>>& calls_;
  std::vector<State> states_;
  const Token* undefined_ = nullptr;
};

bool is_assigned(const Context& context, std::string_view built_in) {
  const auto found = context.built_ins.find(built_in);
  return found != context.built_ins.end() && found->second->assigned;
}

}  // namespace

Function& declare_function(Context& context, const Declarator& header, std::span<const Declarator> parameters,
                           bool defines) {
  const Token& name = *header.name;
  if (!context.scopes.is_global()) fail_at(name, "a function cannot be declared inside another");
  context.check_name(name);
  Function declared = read_signature(context, header, parameters);
  check_against_built_ins(context, name, declared);
  if (name.is("main") && (!declared.result.is_void() || !parameters.empty()))
    fail_at(name, "main() must return 'void' and have no parameters");

  Symbol* symbol = context.scopes.find(name.text);
  if (!symbol || symbol->kind != Symbol::Kind::function)
    symbol = &context.scopes.declare(name, {Symbol::Kind::function});
  for (Function* earlier : symbol->overloads) {
    if (!same_types(earlier->parameters, declared.parameters)) continue;
    check_agreement(name, *earlier, declared);
    if (defines && earlier->defined)
      fail_at(name, "'{}' is already defined with these parameters", name.text);
    if (!defines && !earlier->defined) context.require(feature::repeated_prototypes, name);
    if (defines) earlier->variables = declared.variables;
    return *earlier;
  }
  if (symbol->overloads.size() == kMaxOverloads)
    fail_at(name, "'{}' has more than {} overloads", name.text, kMaxOverloads);
  declared.number = context.unit.function_count++;
  context.calls.emplace_back();
  return *symbol->overloads.emplace_back(context.pool.make(declared));
}

void begin_function(Context& context, Function& function, std::span<const Declarator> parameters) {
  function.defined = true;
  context.function = &function;
  if (function.name == "main") context.unit.main = &function;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (!parameters[i].named) continue;
    context.check_name(*parameters[i].name);
    context.scopes.declare(*parameters[i].name, {Symbol::Kind::variable, function.variables[i]});
  }
}

void finish_unit(Context& context, const Token& end) {
  Unit& unit = context.unit;
  // GLSL ES 1.00 §7.2
  if (is_assigned(context, "gl_FragColor") && is_assigned(context, "gl_FragData"))
    fail_at(end, "the shader writes both gl_FragColor and gl_FragData");
  // Transform feedback can name these, whether or not the code does.
  for (const char* name : {"gl_Position", "gl_PointSize"}) find_built_in(context, {name});

  CallWalk walk(context);
  if (unit.main) walk.visit(unit.main->number);
  const char* stage = name_of(context.language.stage);
  if (!unit.main) unit.link_error = sentence("ERROR: the {} shader has no entry point, main()\n", stage);
  if (const Token* call = walk.undefined()) {
    unit.link_error = sentence("ERROR: {}:{}: the {} shader calls '{}', which it does not define\n",
                               call->place.file, call->place.line, stage, call->text);
  }
  for (uint32_t function = 0; function < unit.function_count; ++function) walk.visit(function);
}

}  // namespace paneless::shader::glsl
