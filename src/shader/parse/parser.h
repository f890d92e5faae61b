// The grammar (GLSL ES 3.10 §9), by recursive descent. Whether a name is a type decides how the code after it
// reads, so each construct goes to the checker as soon as it is complete.
#pragma once

#include "shader/check/declarations.h"
#include "shader/check/statements.h"
#include "shader/parse/cursor.h"

namespace paneless::shader::glsl {

class Parser {
 public:
  Parser(const Tokens& tokens, Context& context) : context_(context), tokens_(tokens, context.language) {}

  void translation_unit();

 private:
  using Statements = std::vector<Statement>;
  // The members of a structure or a block, and the qualifiers that they point to.
  struct Members {
    std::deque<Qualifiers> qualifiers;
    std::vector<Declarator> declarators;
  };

  // expressions.cpp
  Node expression();
  Node assignment();
  Node conditional();
  Node binary(int least_precedence);
  Node unary();
  Node postfix(Node node);
  Node primary();
  std::vector<Node> arguments();

  // declarations.cpp
  bool at_type() const;
  bool at_declaration() const;
  void declaration(Statements& out);
  void precision_statement();
  void requalification(const Qualifiers& qualifiers);
  void block(const Qualifiers& qualifiers);
  void variables(const Qualifiers& qualifiers, const Type& type, const Token* name, Statements& out);
  void function(const Declarator& header);
  Node initializer(const Type& type);
  Members parameters();
  Members members();
  Qualifiers qualifiers();
  void layout(Qualifiers& qualifiers);
  void subroutine_types(Qualifiers& qualifiers);
  Type type();
  Type structure();
  Type subroutine_type(Qualifiers& qualifiers);
  Type with_array_sizes(const Type& element);
  std::vector<uint32_t> array_sizes();

  // statements.cpp
  void function_body(const Token& name, Function& function);
  void statement(Statements& out);
  void simple_statement(Statements& out);
  // Those between braces, or else one. Both are in the current scope.
  std::span<const Statement> statements();
  std::span<const Statement> scoped_statements();
  std::span<const Statement> loop_body();
  Node parenthesized_condition();
  Node loop_condition();
  Statement if_statement();
  Statement while_statement();
  Statement do_statement();
  Statement for_statement();
  Statement switch_statement();
  Statement jump_statement();

  Context& context_;
  Cursor tokens_;
  Depth brackets_{kMaxNesting, "brackets are nested more than {} deep"};
  Depth operators_{kMaxChainedOperators, "more than {} operators are chained"};
  Depth branches_{kMaxBranchNesting, "branches and loops are nested more than {} deep"};
  size_t open_loops_ = 0;
  size_t open_switches_ = 0;
};

}  // namespace paneless::shader::glsl
