// Subroutines (GLSL 4.60 §6.1.2, §4.4.4).
#include <set>

#include "shader/check/declarations.h"

namespace paneless::shader::glsl {

const Function* find_subroutine_type(Context& context, const Token& name) {
  const Symbol* symbol = context.scopes.find(name.text);
  if (!symbol || symbol->kind != Symbol::Kind::subroutine_type)
    fail_at(name, "'{}' is not a subroutine type", name.text);
  return symbol->overloads[0];
}

void declare_subroutine(Context& context, const Declarator& header, Function& function) {
  const Token& name = *header.name;
  const uint32_t limit = context.environment.subroutines;
  const auto same = [](const Parameter& a, const Parameter& b) {
    return a.type == b.type && a.passing == b.passing;
  };
  for (const Function* type : header.qualifiers->subroutine_types) {
    if (type->result != function.result ||
        !std::ranges::equal(type->parameters.first(type->parameters.size() - 1), function.parameters, same))
      fail_at(name, "'{}' does not match subroutine type '{}'", name.text, type->name);
    context.linkage.calls[type->number].push_back({&function, &name});
  }
  function.subroutine_types = context.pool.copy(header.qualifiers->subroutine_types);
  function.index = header.qualifiers->layout()[Setting::index];
  if (function.index) context.require(feature::subroutine_indices, name);
  if (function.index >= limit) fail_at(name, "the index of a subroutine must be below {}", limit);
  context.unit.subroutines.push_back(&function);
  if (context.unit.subroutines.size() > limit)
    context.fail_at_link(&name, sentence("a stage can have at most {} subroutines", limit));
}

void finish_subroutines(Context& context) {
  std::set<uint32_t> taken;
  for (const Function* function : context.unit.subroutines) {
    if (function->index && !taken.insert(*function->index).second)
      context.fail_at_link(nullptr, sentence("two subroutines have index {}", *function->index));
  }
  uint32_t next = 0;
  for (Function* function : context.unit.subroutines) {
    while (taken.contains(next)) ++next;
    if (!function->index) function->index = next++;
  }

  for (Function* type : context.linkage.subroutine_types) {
    std::vector<const Function*> choices;
    for (const Call& call : context.linkage.calls[type->number]) {
      if (choices.empty() || choices.back() != call.callee) choices.push_back(call.callee);
    }
    type->choices = context.pool.copy(choices);
    type->defined = true;
  }
  for (const Variable* uniform : context.unit.interface) {
    if (uniform->signature && uniform->signature->choices.empty())
      context.fail_at_link(uniform->declaration,
                           sentence("no subroutine has the type of '{}'", uniform->name));
  }
}

}  // namespace paneless::shader::glsl
