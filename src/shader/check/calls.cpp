// Calls: choosing an overload (GLSL 4.60 §6.1), and the rules for the arguments of the one that is chosen.
#include "shader/check/expressions.h"

namespace paneless::shader::glsl {
namespace {

using Form = Operation::Form;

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

// True if `a` takes some argument without a conversion where `b` needs one, and never the reverse.
bool is_better(const Candidate& a, const Candidate& b, std::span<const Type> arguments) {
  bool better = false;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const bool a_exact = a.parameters[i].type == arguments[i];
    const bool b_exact = b.parameters[i].type == arguments[i];
    if (b_exact && !a_exact) return false;
    better = better || a_exact != b_exact;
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
    context.overloads.clear();
    add_overloads(name.text, types_, context.overloads);

    const Symbol* symbol = context.scopes.find(name.text);
    if (symbol && symbol->kind != Symbol::Kind::function)
      fail_at(name, "'{}' is not a function here", name.text);
    candidates_.reserve(context.overloads.size() + (symbol ? symbol->overloads.size() : 0));
    if (symbol) {
      for (const Function* function : symbol->overloads)
        candidates_.push_back({function->parameters, &function->result, function});
    }
    for (const Overload& overload : context.overloads) {
      if (context.language.has(overload.availability))
        candidates_.push_back({overload.parameters(), &overload.result, nullptr, &overload});
    }
  }

  Candidate choose() const {
    const Candidate* best = nullptr;
    size_t viable = 0;
    for (const Candidate& candidate : candidates_) {
      if (!accepts(context_.language, candidate, types_)) continue;
      ++viable;
      if (!best || is_better(candidate, *best, types_)) best = &candidate;
    }
    if (!best) fail_unmatched();
    for (const Candidate& other : candidates_) {
      if (viable > 1 && &other != best && accepts(context_.language, other, types_) &&
          !is_better(*best, other, types_))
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
      if (accepts(context_.language, {overload.parameters()}, types_))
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
    if (passing != Passing::in) check_writable(name, arguments[i]);
    if (passing != Passing::out) arguments[i] = convert_to(context, name, arguments[i], type, "an argument");
  }
}

// GLSL ES 3.10 §8.9
void check_lookup(Context& context, const Token& name, const Operation& operation, Nodes arguments) {
  const bool gathers = operation.op == spv::OpImageGather;
  const bool ends_with_optional = arguments.size() > 2 && arguments.back()->type.is_scalar();
  if ((operation.detail & lookup_component) && ends_with_optional) {
    const int64_t component = integer_constant(name, arguments.back(), "the component to gather");
    if (component < 0 || component > 3) fail_at(name, "the component to gather must be 0, 1, 2 or 3");
  }
  if (!(operation.detail & lookup_offset)) return;

  const Node offset = arguments[arguments.size() - (ends_with_optional ? 2 : 1)];
  if (gathers) {
    if (!offset->constant) context.require(feature::computed_gather_offset, name);
    return;
  }
  if (!offset->constant) fail_at(name, "the offset of '{}' must be a constant expression", name.text);
  const int32_t least = context.environment.min_texel_offset;
  const int32_t greatest = context.environment.max_texel_offset;
  for (const Component component : offset->constant->components) {
    if (component.as<int32_t>() < least || component.as<int32_t>() > greatest)
      fail_at(name, "the offset of '{}' must be from {} to {}", name.text, least, greatest);
  }
}

// GLSL ES 3.10 §4.9. An image that can be both read and written has a format that atomic functions take.
void check_image_access(const Token& name, spv::Op op, Node image) {
  if (op == spv::OpImageQuerySize) return;
  if (op != spv::OpImageWrite && image->memory.any(Qualifier::writeonly))
    fail_at(name, "'{}' cannot read a 'writeonly' image", name.text);
  if (op != spv::OpImageRead && image->memory.any(Qualifier::readonly))
    fail_at(name, "'{}' cannot write a 'readonly' image", name.text);
}

Node call_built_in(Context& context, const Token& name, const Overload& overload, Nodes arguments) {
  const Operation& operation = overload.operation;
  if (operation.form == Form::texture) check_lookup(context, name, operation, arguments);
  if (operation.form == Form::image) check_image_access(name, operation.op, arguments[0]);

  const bool of_opaque = !arguments.empty() && arguments[0]->type.has_opaque();
  Expression call{.kind = Expression::Kind::operation,
                  .type = overload.result,
                  .precision = overload.always_highp
                                   ? Precision::high
                                   : highest_precision(of_opaque ? arguments.first(1) : arguments),
                  .operation = operation,
                  .has_effects = operation.has_effects()};
  return make_node(context, name, call, arguments);
}

Node call_function(Context& context, const Token& name, const Function& function, Nodes arguments) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    Flags<Qualifier> dropped = arguments[i]->memory;
    dropped.remove(function.variables[i]->qualifiers | Qualifier::restrict);
    if (arguments[i]->type.base == Base::image && dropped.any())
      fail_at(name, "parameter {} of '{}' lacks a memory qualifier that the image has", i + 1, name.text);
  }
  if (context.function) context.calls[context.function->number].push_back({&function, &name});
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
  const Candidate chosen = Resolution(context, name, arguments).choose();
  check_arguments(context, name, chosen.parameters, arguments);
  return chosen.function ? call_function(context, name, *chosen.function, arguments)
                         : call_built_in(context, name, *chosen.built_in, arguments);
}

}  // namespace paneless::shader::glsl
