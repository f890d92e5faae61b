// Statements as structured control flow (SPIR-V §2.11). Those that cannot be reached are left out.
#include "shader/write/statements.h"

#include "shader/write/expressions.h"

namespace paneless::shader::glsl {
namespace {

using Kind = Statement::Kind;
using Statements = std::span<const Statement>;

class StatementWriter {
 public:
  explicit StatementWriter(Code& code) : code_(code), expressions_(code) {}

  void write(Statements statements) {
    for (const Statement& statement : statements) write(statement);
  }

 private:
  // A block that jumps lead to.
  struct Destination {
    Id label = 0;
    bool reached = false;
  };

  void write(const Statement& statement) {
    if (code_.block() == 0) return;
    switch (statement.kind) {
      case Kind::block: return write(statement.body);
      case Kind::expression: return expressions_.run(*statement.expression);
      case Kind::if_: return write_if(statement);
      case Kind::while_:
      case Kind::do_: return write_loop(statement);
      case Kind::switch_: return write_switch(statement);
      case Kind::label: return;  // write_switch() sees to them.
      case Kind::break_: return jump(*break_);
      case Kind::continue_: return jump(*continue_);
      case Kind::discard: return write_discard();
      case Kind::return_:
        if (!statement.expression) return code_.end_block(spv::OpReturn);
        return code_.end_block(spv::OpReturnValue, {expressions_.value(*statement.expression).id});
    }
  }

  void write_discard() {
    const Value counter = code_.definitions.helper_iterations();
    if (counter.id == 0) return code_.end_block(spv::OpKill);
    code_.emit_void(spv::OpDemoteToHelperInvocationEXT);
    const Value before = code_.load(counter);
    code_.store(counter, code_.binary(spv::OpBitwiseOr, before, code_.module().uint_constant(1)));
  }

  // A loop may count on a discard to end it, or to keep values out of it.
  void limit_helpers() {
    constexpr uint32_t kMostIterations = 4096;
    const Value counter = code_.definitions.helper_iterations();
    if (counter.id == 0) return;
    Module& module = code_.module();
    const Value before = code_.load(counter);
    code_.store(counter, code_.binary(spv::OpIAdd, before, code_.at_most(before.id, 1)));
    const Id end = code_.new_label();
    const Id merge = code_.new_label();
    code_.branch(code_.emit(spv::OpUGreaterThan, module.bool_type(),
                            {before.id, module.uint_constant(kMostIterations)}),
                 end, merge, merge);
    code_.start_block(end);
    code_.end_block(spv::OpKill);
    code_.start_block(merge);
  }

  void jump(Destination& destination) {
    destination.reached = code_.jump(destination.label) || destination.reached;
  }

  // A construct needs its merge block even if nothing gets there.
  void start_merge(const Destination& merge) {
    code_.start_block(merge.label);
    if (!merge.reached) code_.end_block(spv::OpUnreachable);
  }

  void write_if(const Statement& statement) {
    const Value condition = expressions_.value(*statement.expression);
    Destination merge{code_.new_label(), statement.otherwise.empty()};
    const Id yes = code_.new_label();
    const Id no = statement.otherwise.empty() ? merge.label : code_.new_label();
    code_.branch(condition, yes, no, merge.label);
    for (const auto& [label, body] : {std::pair(yes, statement.body), std::pair(no, statement.otherwise)}) {
      if (label == merge.label) continue;
      code_.start_block(label);
      write(body);
      jump(merge);
    }
    start_merge(merge);
  }

  // Goes on at `again` if the loop's condition holds.
  void test(const Expression* condition, Id again, Destination& merge) {
    if (!condition) return code_.end_block(spv::OpBranch, {again});
    code_.end_block(spv::OpBranchConditional, {expressions_.value(*condition).id, again, merge.label});
    merge.reached = true;
  }

  void write_loop(const Statement& loop) {
    const bool tests_first = loop.kind == Kind::while_;
    const Id header = code_.new_label();
    const Id body = code_.new_label();
    const Id first = tests_first ? code_.new_label() : body;
    Destination next{code_.new_label()};
    Destination merge{code_.new_label()};
    code_.jump(header);
    code_.start_block(header);
    code_.emit_void(spv::OpLoopMerge, {merge.label, next.label, spv::LoopControlMaskNone});
    code_.jump(first);
    if (tests_first) {
      code_.start_block(first);
      test(loop.expression, body, merge);
    }

    code_.start_block(body);
    limit_helpers();
    Destination* const outer_break = std::exchange(break_, &merge);
    Destination* const outer_continue = std::exchange(continue_, &next);
    write(loop.body);
    break_ = outer_break;
    continue_ = outer_continue;
    jump(next);

    code_.start_block(next.label);
    if (next.reached && loop.step) expressions_.run(*loop.step);
    test(next.reached && !tests_first ? loop.expression : nullptr, header, merge);
    start_merge(merge);
  }

  void write_switch(const Statement& statement) {
    const Statements body = statement.body;
    Destination merge{code_.new_label()};
    Words targets{expressions_.value(*statement.expression).id, merge.label};
    // Labels in a row share a block, which is noted at the first.
    std::vector<Id> blocks(body.size());
    Id block = 0;
    for (size_t i = 0; i < body.size(); ++i) {
      if (body[i].kind != Kind::label) continue;
      if (i == 0 || body[i - 1].kind != Kind::label) block = blocks[i] = code_.new_label();
      if (body[i].expression) {
        targets.append(std::array{static_cast<uint32_t>(body[i].expression->integer()), block});
      } else {
        targets[1] = block;
      }
    }
    merge.reached = targets[1] == merge.label;
    code_.emit_void(spv::OpSelectionMerge, {merge.label, spv::SelectionControlMaskNone});
    code_.end_block(spv::OpSwitch, std::move(targets));

    Destination* const outer_break = std::exchange(break_, &merge);
    for (size_t i = 0; i < body.size(); ++i) {
      if (blocks[i] != 0) {
        code_.jump(blocks[i]);
        code_.start_block(blocks[i]);
      }
      write(body[i]);
    }
    break_ = outer_break;
    jump(merge);
    start_merge(merge);
  }

  Code& code_;
  ExpressionWriter expressions_;
  Destination* break_ = nullptr;
  Destination* continue_ = nullptr;
};

// Returns the function's type.
Id declare_parameters(Code& code, const Function& function) {
  Words types{code.type(function.result)};
  for (size_t i = 0; i < function.parameters.size(); ++i) {
    const Parameter& parameter = function.parameters[i];
    const Variable& variable = *function.variables[i];
    const spv::StorageClass storage =
        parameter.type.has_opaque() ? storage_of_opaque(parameter.type) : spv::StorageClassFunction;
    const Id type = code.type(parameter.type);
    types.push_back(is_passed_by_value(parameter) ? type : code.module().pointer_type(storage, type));
    const size_t start = code.position();
    code.definitions.place_of(variable) = {code.emit(spv::OpFunctionParameter, types[i + 1], {}).id, storage,
                                           type};
    code.set_precision(start, variable.precision);
  }
  return code.module().define(spv::OpTypeFunction, 0, types);
}

// One that came by value needs memory if the function assigns to it.
void store_assigned_parameters(Code& code, const Function& function) {
  for (size_t i = 0; i < function.parameters.size(); ++i) {
    const Variable& variable = *function.variables[i];
    if (!is_passed_by_value(function.parameters[i]) || is_value(variable)) continue;
    Place& place = code.definitions.place_of(variable);
    const Value given{place.variable, place.type};
    place = code.add_variable(variable.type, variable.precision);
    code.write(place, given);
  }
}

// The body of a subroutine type. GL lets a uniform select only one of the choices.
void write_choice(Code& code, const Function& type) {
  Words call{0};
  for (const Variable* parameter : type.variables.first(type.variables.size() - 1))
    call.push_back(code.definitions.place_of(*parameter).variable);
  const Id merge = code.new_label();
  std::vector<Id> labels;
  Words targets{code.definitions.place_of(*type.variables.back()).variable, merge};
  for (const Function* choice : type.choices)
    targets.append(std::array{*choice->index, labels.emplace_back(code.new_label())});
  code.emit_void(spv::OpSelectionMerge, {merge, spv::SelectionControlMaskNone});
  code.end_block(spv::OpSwitch, std::move(targets));
  for (size_t i = 0; i < labels.size(); ++i) {
    code.start_block(labels[i]);
    call[0] = code.definitions.function(*type.choices[i]);
    const Value result = code.emit(spv::OpFunctionCall, code.type(type.result), call);
    code.end_block(type.result.is_void() ? spv::OpReturn : spv::OpReturnValue,
                   type.result.is_void() ? Words{} : Words{result.id});
  }
  code.start_block(merge);
}

}  // namespace

void write_function(Definitions& definitions, const Function& function) {
  const Id id = definitions.function(function);
  const Id result = definitions.type(function.result);
  shader::Function& instructions = definitions.module().functions[id];
  Code code(definitions, instructions);
  instructions.push_back(
      {spv::OpFunction, result, id, {spv::FunctionControlMaskNone}, is_relaxed(function.precision)});
  const Id type = declare_parameters(code, function);
  instructions[0].operands.push_back(type);

  code.start_block(code.new_label());
  if (function.is_subroutine_type) {
    write_choice(code, function);
  } else {
    store_assigned_parameters(code, function);
  }
  if (&function == definitions.unit().main) StatementWriter(code).write(definitions.unit().initializers);
  StatementWriter(code).write(function.body);
  if (code.block() != 0 && function.result.is_void()) code.end_block(spv::OpReturn);
  // The result of running off the end is undefined.
  if (code.block() != 0) code.end_block(spv::OpReturnValue, {code.module().null_constant(result)});
  code.finish();
}

}  // namespace paneless::shader::glsl
