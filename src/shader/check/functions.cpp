// Functions (GLSL 4.60 §6.1).
#include <utility>

#include "shader/check/declarations.h"
#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

// GLSL ES 3.10 §4.6
Passing check_parameter(const Context& context, const Declarator& parameter) {
  const Qualifiers& qualifiers = *parameter.qualifiers;
  const Token& name = *parameter.name;
  Flags<Qualifier> allowed = kPrecisions | Flags{Qualifier::precise, Qualifier::const_, Qualifier::in,
                                                 Qualifier::out, Qualifier::inout};
  if (parameter.type.base == Base::image) allowed |= kMemoryQualifiers;
  qualifiers.allow_only(allowed, {}, "a parameter");
  check_complete(parameter);
  if (!qualifiers.has({Qualifier::out, Qualifier::inout})) return Passing::in;
  if (qualifiers.has(Qualifier::const_)) fail_at(name, "a 'const' parameter cannot be 'out' or 'inout'");
  if (parameter.type.has_opaque() ||
      (parameter.type.array && !context.has(feature::arrays_as_values) && !context.language.is_es()))
    fail_at(name, "a parameter of type '{}' cannot be 'out' or 'inout'", parameter.type);
  return qualifiers.has(Qualifier::out) ? Passing::out : Passing::inout;
}

Function read_signature(Context& context, const Declarator& header, std::span<const Declarator> declarators) {
  const Token& name = *header.name;
  const Type& result = header.type;
  const Qualifiers& qualifiers = *header.qualifiers;
  const bool is_subroutine = !qualifiers.subroutine_types.empty();
  qualifiers.allow_only(kPrecisions | Flags{Qualifier::precise, Qualifier::subroutine},
                        is_subroutine ? Setting::index : Flags<Setting>(), "a function's result");
  context.unit.has_precise = context.unit.has_precise || qualifiers.has(Qualifier::precise);
  if (result.has_open_size() || result.has_opaque()) fail_at(name, "a function cannot return '{}'", result);
  // GLSL ES 1.00 §6.1 also bars a structure that holds one.
  if ((context.language.is_es() ? result.has_array() : result.array != nullptr) &&
      !context.has(feature::arrays_as_values))
    fail_at(name, "returning an array {}", context.language.why_not(feature::arrays_as_values.availability));
  if (declarators.size() > kMaxParameters)
    fail_at(name, "a function has more than {} parameters", kMaxParameters);

  std::vector<Parameter> parameters;
  std::vector<Variable*> variables;
  for (const Declarator& declarator : declarators) {
    const Passing passing = check_parameter(context, declarator);
    parameters.push_back({declarator.type, passing});
    variables.push_back(context.add({.name = declarator.name->text,
                                     .type = declarator.type,
                                     .precision = check_precision(context, declarator),
                                     .storage = Storage::parameter,
                                     .qualifiers = declarator.qualifiers->all(),
                                     .fixed = passing == Passing::in}));
  }
  const bool is_type = qualifiers.has(Qualifier::subroutine) && !is_subroutine;
  if (is_type) {
    parameters.push_back({kUint});
    variables.push_back(context.add({.type = kUint, .storage = Storage::parameter, .fixed = true}));
  }
  return {.name = name.text,
          .result = result,
          .precision = check_precision(context, header),
          .parameters = context.pool.copy(parameters),
          .variables = context.pool.copy(variables),
          .is_subroutine_type = is_type};
}

// GLSL ES 3.00 §4.2.3, GLSL ES 1.00 §4.2.6
void check_against_built_ins(Context& context, const Token& name, const Function& function) {
  if (context.has(feature::built_in_overrides)) return;

  context.overloads.clear();
  add_overloads(name.text, types_of(function.parameters), context.overloads);
  for (const Overload& overload : context.overloads) {
    if (!context.language.has(overload.availability)) continue;
    if (!context.has(feature::built_in_overloads) || same_types(overload.parameters(), function.parameters))
      fail_at(name, "'{}' is a built-in function, and cannot be declared again", name.text);
  }
}

void check_agreement(Context& context, const Declarator& header, const Function& earlier,
                     const Function& later) {
  const Token& name = *header.name;
  // A host's prototype often comes before a user's own precision statement.
  const auto disagree = [&](bool is_written, const std::string& part) {
    const std::string complaint = sentence("{} of '{}' was declared with another precision", part, name.text);
    if (is_written) fail_at(name, complaint);
    context.log.warn(name, complaint);
  };
  if (earlier.is_subroutine_type != later.is_subroutine_type)
    fail_at(name, "'{}' is both a function and a subroutine type", name.text);
  if (earlier.result != later.result)
    fail_at(name, "'{}' was declared to return '{}'", name.text, earlier.result);
  if (earlier.precision != later.precision) disagree(header.qualifiers->has(kPrecisions), "the result");
  for (size_t i = 0; i < later.parameters.size(); ++i) {
    const Variable& a = *earlier.variables[i];
    const Variable& b = *later.variables[i];
    if (earlier.parameters[i].passing != later.parameters[i].passing ||
        a.qualifiers.any(Qualifier::const_) != b.qualifiers.any(Qualifier::const_)) {
      fail_at(name, "parameter {} of '{}' was declared with other qualifiers", i + 1, name.text);
    }
    if (a.precision != b.precision)
      disagree((a.qualifiers | b.qualifiers).any(kPrecisions), sentence("parameter {}", i + 1));
  }
}

}  // namespace

Function& declare_function(Context& context, const Declarator& header, std::span<const Declarator> parameters,
                           bool defines) {
  const Token& name = *header.name;
  if (!context.scopes.is_global() && (defines || !context.has(feature::local_prototypes)))
    fail_at(name, "a function cannot be declared inside another");
  context.check_name(name);
  Function declared = read_signature(context, header, parameters);
  check_against_built_ins(context, name, declared);
  if (name.is("main") && (!declared.result.is_void() || !parameters.empty()))
    fail_at(name, "main() must return 'void' and have no parameters");

  if (header.qualifiers->has(Qualifier::subroutine) && defines == declared.is_subroutine_type)
    fail_at(name, defines ? "a subroutine type cannot have a body" : "a subroutine needs a body");

  if (context.function_names && context.find_structure(name.text))
    fail_at(name, "'{}' is the name of a structure", name.text);
  Scopes& scopes = context.scopes_of_functions();
  const Symbol::Kind kind =
      declared.is_subroutine_type ? Symbol::Kind::subroutine_type : Symbol::Kind::function;
  Symbol* symbol = scopes.find(name.text);
  if (!symbol || symbol->kind != Symbol::Kind::function || symbol->kind != kind)
    symbol = &scopes.declare(name, {kind});
  Function* function = find_function(context, name.text, types_of(declared.parameters));
  if (function) {
    check_agreement(context, header, *function, declared);
    if (defines && function->defined)
      fail_at(name, "'{}' is already defined with these parameters", name.text);
    if (!defines && !function->defined) context.require(feature::repeated_prototypes, name);
    if (defines) function->variables = declared.variables;
  } else {
    if (symbol->overloads.size() == kMaxOverloads)
      fail_at(name, "'{}' has more than {} overloads", name.text, kMaxOverloads);
    function = add_function(context, declared);
  }
  if (std::exchange(function->source, context.linkage.source) != context.linkage.source)
    symbol->overloads.push_back(function);

  if (!header.qualifiers->subroutine_types.empty()) declare_subroutine(context, header, *function);
  if (symbol->overloads.size() > 1 &&
      !(function->subroutine_types.empty() && symbol->overloads[0]->subroutine_types.empty()))
    fail_at(name, "subroutine '{}' cannot be overloaded", name.text);
  return *function;
}

void begin_function(Context& context, Function& function, std::span<const Declarator> parameters) {
  function.defined = true;
  context.function = &function;
  context.has_returned = false;
  if (function.name == "main") context.unit.main = &function;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (!parameters[i].named) {
      context.require(feature::unnamed_parameters, *parameters[i].name);
      continue;
    }
    context.check_name(*parameters[i].name);
    context.scopes.declare(*parameters[i].name, {Symbol::Kind::variable, function.variables[i]});
  }
}

}  // namespace paneless::shader::glsl
