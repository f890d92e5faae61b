// Calls: choosing an overload (GLSL 4.60 §6.1), and the rules for the arguments of the one that is chosen.
#include "shader/check/declarations.h"
#include "shader/check/expressions.h"
#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

constexpr size_t kMaxListedCandidates = 24;

// A function of the shader, or a built-in one.
struct Candidate {
  std::span<const Parameter> parameters;
  const Type* result;
  const Function* function = nullptr;
  const Overload* built_in = nullptr;
};

bool accepts(const Language& language, const Candidate& candidate, std::span<const Type> arguments) {
  const auto fits = [&](const Parameter& parameter, const Type& argument) {
    if (parameter.passing == Passing::in) return converts_implicitly(language, argument, parameter.type);
    if (parameter.passing == Passing::out) return converts_implicitly(language, parameter.type, argument);
    return argument == parameter.type;
  };
  return std::equal(candidate.parameters.begin(), candidate.parameters.end(), arguments.begin(),
                    arguments.end(), fits);
}

// Whether an argument gets to `a` by a better conversion than to `b`.
bool converts_better(const Type& argument, const Parameter& a, const Parameter& b) {
  if (a.type == b.type || b.type == argument) return false;
  if (a.type == argument) return true;
  const auto widens_float = [&](const Parameter& parameter) {
    return is_real(argument.scalar) && is_real(parameter.type.scalar);
  };
  if (widens_float(a) != widens_float(b)) return widens_float(a);
  return a.passing == Passing::in && a.type.scalar == Scalar::float32 && b.type.scalar == Scalar::float64;
}

// True if `a` is better for some argument, and `b` for none.
bool is_better(const Candidate& a, const Candidate& b, std::span<const Type> arguments) {
  bool better = false;
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (converts_better(arguments[i], b.parameters[i], a.parameters[i])) return false;
    better = better || converts_better(arguments[i], a.parameters[i], b.parameters[i]);
  }
  return better;
}

std::string spell_call(std::string_view name, std::span<const Parameter> parameters) {
  std::string list;
  for (const Parameter& parameter : parameters) {
    constexpr std::array kPassings = {"", "out ", "inout ", "inout "};
    list += sentence("{}{}{}", list.empty() ? "" : ", ", kPassings[static_cast<size_t>(parameter.passing)],
                     parameter.type);
  }
  return sentence("{}({})", name, list);
}

class Resolution {
 public:
  Resolution(Context& context, const Token& name, Nodes arguments) : context_(context), name_(name) {
    types_.reserve(arguments.size());
    for (const Node argument : arguments) types_.push_back(argument->type);
    const Symbol* symbol = context.scopes_of_functions().find(name.text);
    if (symbol && symbol->kind != Symbol::Kind::function)
      fail_at(name, "'{}' is not a function here", name.text);
    const Function* exact = symbol ? find_function(context, name.text, types_) : nullptr;
    if (exact && exact->source == context.linkage.source) {
      candidates_.push_back({exact->parameters, &exact->result, exact});
      return;
    }

    context.overloads.clear();
    add_overloads(name.text, types_, context.overloads);
    candidates_.reserve(context.overloads.size() + (symbol ? symbol->overloads.size() : 0));
    if (symbol) {
      for (const Function* function : symbol->overloads)
        candidates_.push_back({function->parameters, &function->result, function});
    }
    for (const Overload& overload : context.overloads) {
      const auto hides = [&](const Function* function) {
        return context.has(feature::hidden_built_ins) ||
               same_types(function->parameters, overload.parameters());
      };
      if ((context.language.has(overload.availability) ||
           context.language.tolerates(overload.availability)) &&
          !(symbol && std::ranges::any_of(symbol->overloads, hides)))
        candidates_.push_back({overload.parameters(), &overload.result, nullptr, &overload});
    }
  }

  Candidate choose() const {
    const Candidate* best = nullptr;
    size_t viable = 0;
    for (const Candidate& candidate : candidates_) {
      if (!accepts(context_.language, candidate, types_)) continue;
      if (std::ranges::equal(candidate.parameters, types_, {}, &Parameter::type)) return candidate;
      ++viable;
      if (!best || is_better(candidate, *best, types_)) best = &candidate;
    }
    if (!best) fail_unmatched();
    if (viable > 1 && best->function && !context_.has(feature::ranked_overloads))
      fail_with_candidates("more than one function matches {}");
    for (const Candidate& other : candidates_) {
      // A version and an extension can both bring one overload.
      if (viable > 1 && !same_types(other.parameters, best->parameters) &&
          accepts(context_.language, other, types_) && !is_better(*best, other, types_))
        fail_with_candidates("more than one function matches {}");
    }
    return *best;
  }

 private:
  std::string call() const {
    std::vector<Parameter> given;
    for (const Type& type : types_) given.push_back({type});
    return spell_call(name_.text, given);
  }

  [[noreturn]] void fail_unmatched() const {
    for (const Overload& overload : context_.overloads) {
      if (!context_.language.has(overload.availability) &&
          accepts(context_.language, {overload.parameters()}, types_))
        fail_at(name_, "{} {}", call(), context_.language.why_not(overload.availability));
    }
    if (!candidates_.empty()) fail_with_candidates("no function matches {}");
    for (const Overload& overload : context_.overloads) context_.require(overload.availability, name_);
    context_.fail_undeclared(name_);
  }

  [[noreturn]] void fail_with_candidates(std::string_view pattern) const {
    std::string list;
    for (const Candidate& candidate :
         std::span(candidates_).first(std::min(candidates_.size(), kMaxListedCandidates)))
      list +=
          sentence("  candidate: {} {}\n", *candidate.result, spell_call(name_.text, candidate.parameters));
    throw SourceError{name_.place, sentence(pattern, call()), list};
  }

  Context& context_;
  const Token& name_;
  std::vector<Type> types_;
  std::vector<Candidate> candidates_;
};

// GLSL ES 3.10 §8.11
void check_memory_argument(const Token& name, Node argument) {
  constexpr Flags<Storage> kSharedMemory{Storage::buffer, Storage::shared};
  if (!argument->variable || !kSharedMemory.any(argument->variable->storage))
    fail_at(name, "the first argument of '{}' must be a buffer variable or a shared one", name.text);
}

void check_arguments(Context& context, const Token& name, std::span<const Parameter> parameters,
                     std::vector<Node>& arguments) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    const auto& [type, passing] = parameters[i];
    if (passing == Passing::memory) check_memory_argument(name, arguments[i]);
    if (passing != Passing::in) check_writable(context, name, arguments[i]);
    if (passing != Passing::out) arguments[i] = convert_to(context, name, arguments[i], type, "an argument");
  }
}

Node call_function(Context& context, const Token& name, const Function& function, Nodes arguments) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    Flags<Qualifier> dropped = arguments[i]->qualifiers;
    dropped.remove(~kMemoryQualifiers | function.variables[i]->qualifiers | Qualifier::restrict);
    if (arguments[i]->type.base == Base::image && dropped.any())
      fail_at(name, "parameter {} of '{}' lacks a memory qualifier that the image has", i + 1, name.text);
  }
  (context.function ? context.linkage.calls[context.function->number] : context.linkage.first_calls)
      .push_back({&function, &name});
  return make_node(context, name,
                   {.kind = Expression::Kind::call,
                    .type = function.result,
                    .precision = function.precision,
                    .function = &function,
                    .has_effects = true},
                   arguments);
}

}  // namespace

Node check_call(Context& context, const Token& name, std::vector<Node> arguments) {
  if (name.is("ftransform") && arguments.empty() && !context.scopes_of_functions().find(name.text))
    return transform_vertex(context, name);
  const Candidate chosen = Resolution(context, name, arguments).choose();
  if (chosen.built_in && !context.language.has(chosen.built_in->availability))
    context.log.warn(name,
                     sentence("'{}' {}", name.text, context.language.why_not(chosen.built_in->availability)));
  check_arguments(context, name, chosen.parameters, arguments);
  return chosen.function ? call_function(context, name, *chosen.function, arguments)
                         : call_built_in(context, name, *chosen.built_in, arguments);
}

Node check_subroutine_call(Context& context, const Token& at, Node uniform, std::vector<Node> arguments) {
  const Function& type = *uniform->variable->signature;
  const std::span<const Parameter> parameters = type.parameters.first(type.parameters.size() - 1);
  std::vector<Type> given(arguments.size());
  std::ranges::transform(arguments, given.begin(), &Expression::type);
  if (uniform->type.array) fail_at(at, "an array of subroutine uniforms cannot be called; select an element");
  if (!accepts(context.language, {parameters}, given))
    fail_at(at, "the arguments do not match {}", spell_call(type.name, parameters));
  check_arguments(context, at, parameters, arguments);
  arguments.push_back(uniform);
  return call_function(context, at, type, arguments);
}

}  // namespace paneless::shader::glsl
