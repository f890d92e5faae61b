// Statements, and the scopes that they open (GLSL ES 3.10 §4.2.2).
#include "shader/parse/parser.h"

namespace paneless::shader::glsl {

using Kind = Statement::Kind;

void Parser::function_body(const Token& name, Function& function) {
  function.body = context_.has(feature::body_hides_parameters) ? scoped_statements() : statements();
  if (!context_.has_returned && !function.result.is_void())
    fail_at(name, "'{}' has no 'return', but must return '{}'", name.text, function.result);
}

std::span<const Statement> Parser::statements() {
  Statements list;
  if (tokens_.at("{")) {
    const Depth::Level level(brackets_, tokens_.take());
    while (!tokens_.at("}") && !tokens_.at_end()) statement(list);
    tokens_.expect("}");
  } else {
    statement(list);
  }
  return context_.pool.copy(list);
}

std::span<const Statement> Parser::scoped_statements() {
  const Scopes::Nested scope(context_.scopes);
  return statements();
}

void Parser::statement(Statements& out) {
  struct Form {
    std::string_view keyword;
    Statement (Parser::*parse)();
    bool branches = false;
  };
  static constexpr Form kForms[] = {
      {"if", &Parser::if_statement, true},         {"for", &Parser::for_statement, true},
      {"while", &Parser::while_statement, true},   {"do", &Parser::do_statement, true},
      {"switch", &Parser::switch_statement, true}, {"return", &Parser::jump_statement},
      {"break", &Parser::jump_statement},          {"continue", &Parser::jump_statement},
      {"discard", &Parser::jump_statement},
  };

  if (tokens_.at("{")) return out.push_back({.body = scoped_statements()});
  if (tokens_.at_keyword("case") || tokens_.at_keyword("default"))
    fail_at(tokens_.peek(), "a label must stand directly in the body of a 'switch'");
  for (const Form& form : kForms) {
    if (!tokens_.at_keyword(form.keyword)) continue;
    std::optional<Depth::Level> level;
    if (form.branches) level.emplace(branches_, tokens_.peek());
    context_.open_branches += form.branches ? 1 : 0;
    out.push_back((this->*form.parse)());
    context_.open_branches -= form.branches ? 1 : 0;
    return;
  }
  simple_statement(out);
}

void Parser::simple_statement(Statements& out) {
  if (at_declaration()) return declaration(out);
  if (!tokens_.at(";")) out.push_back({Kind::expression, expression()});
  tokens_.expect(";");
}

Node Parser::parenthesized_condition() {
  tokens_.expect("(");
  const Token& at = tokens_.peek();
  const Node condition = check_condition(context_, at, expression());
  tokens_.expect(")");
  return condition;
}

// That of `while` and `for` can declare a variable.
Node Parser::loop_condition() {
  const Token& at = tokens_.peek();
  if (!at_declaration()) return check_condition(context_, at, expression());
  const Qualifiers written = qualifiers();
  written.allow_only(kPrecisions, {}, "the variable of a condition");
  const Type declared = type();
  const Token& name = tokens_.expect_name();
  tokens_.expect("=");
  return check_condition(context_, at, declare_variable(context_, {&written, declared, &name}, assignment()));
}

std::span<const Statement> Parser::loop_body() {
  ++open_loops_;
  const std::span<const Statement> body = statements();
  --open_loops_;
  return body;
}

Statement Parser::if_statement() {
  tokens_.take();
  Statement choice{Kind::if_, parenthesized_condition(), scoped_statements()};
  if (tokens_.accept("else")) choice.otherwise = scoped_statements();
  return choice;
}

Statement Parser::while_statement() {
  const Scopes::Nested scope(context_.scopes);
  tokens_.take();
  tokens_.expect("(");
  const Node condition = loop_condition();
  tokens_.expect(")");
  return {Kind::while_, condition, loop_body()};
}

Statement Parser::do_statement() {
  tokens_.take();
  Statement loop{Kind::do_};
  {
    const Scopes::Nested scope(context_.scopes);
    loop.body = loop_body();
  }
  tokens_.expect("while");
  loop.expression = parenthesized_condition();
  tokens_.expect(";");
  return loop;
}

Statement Parser::for_statement() {
  const Scopes::Nested scope(context_.scopes);
  tokens_.take();
  tokens_.expect("(");
  Statements list;
  simple_statement(list);
  Statement loop{Kind::while_};
  if (!tokens_.at(";")) loop.expression = loop_condition();
  tokens_.expect(";");
  if (!tokens_.at(")")) loop.step = expression();
  tokens_.expect(")");
  loop.body = loop_body();
  list.push_back(loop);
  return {.body = context_.pool.copy(list)};
}

Statement Parser::switch_statement() {
  const Token& at = tokens_.take();
  tokens_.expect("(");
  const Node selector = expression();
  SwitchLabels labels(at, selector);
  tokens_.expect(")");

  const Depth::Level level(brackets_, tokens_.expect("{"));
  const Scopes::Nested scope(context_.scopes);
  ++open_switches_;
  Statements body;
  while (!tokens_.at("}") && !tokens_.at_end()) {
    const Token& start = tokens_.peek();
    if (tokens_.accept("case") || tokens_.accept("default")) {
      body.push_back(labels.add(context_, start, start.is("case") ? expression() : nullptr));
      tokens_.expect(":");
      if (tokens_.at("}")) context_.require(feature::empty_last_case, start);
    } else {
      if (body.empty()) fail_at(start, "the body of a 'switch' must start with a label");
      statement(body);
    }
  }
  tokens_.expect("}");
  --open_switches_;
  note_skippable(body);
  return {Kind::switch_, selector, context_.pool.copy(body)};
}

Statement Parser::jump_statement() {
  const Token& at = tokens_.take();
  Statement jump;
  if (at.is("return")) {
    jump = check_return(context_, at, tokens_.at(";") ? nullptr : expression());
  } else if (at.is("discard")) {
    jump = check_discard(context_, at);
  } else if (at.is("break")) {
    if (open_loops_ + open_switches_ == 0) fail_at(at, "'break' must be inside a loop or a 'switch'");
    jump = {Kind::break_};
  } else {
    if (open_loops_ == 0) fail_at(at, "'continue' must be inside a loop");
    jump = {Kind::continue_};
  }
  tokens_.expect(";");
  return jump;
}

}  // namespace paneless::shader::glsl
