// Declarations, and the types and qualifiers in them.
#include "shader/check/expressions.h"
#include "shader/parse/parser.h"

namespace paneless::shader::glsl {

void Parser::translation_unit() {
  const Stage stage = context_.language.stage;
  const Availability exists = stage == Stage::compute          ? part::compute
                              : stage == Stage::geometry       ? part::geometry
                              : kTessellationStages.any(stage) ? part::tessellation
                                                               : kAlways;
  if (!context_.language.has(exists))
    fail_at(tokens_.peek(), "a {} shader {}", name_of(stage), context_.language.why_not(exists));
  while (!tokens_.at_end()) {
    if (tokens_.at(";")) {
      context_.require(feature::stray_semicolons, tokens_.take());
    } else {
      declaration(context_.unit.initializers);
    }
  }
  finish_source(context_, tokens_.peek());
}

bool Parser::at_type() const {
  if (const Keyword* keyword = tokens_.keyword()) return keyword->kind == Keyword::Kind::type;
  return tokens_.at_name() && context_.find_structure(tokens_.peek().text);
}

// A type starts a declaration, unless it is that of a constructor.
bool Parser::at_declaration() const {
  if (!at_type()) {
    const Keyword* keyword = tokens_.keyword();
    return keyword && (keyword->kind == Keyword::Kind::qualifier || tokens_.at("struct") ||
                       tokens_.at("precision") || tokens_.at("layout"));
  }
  size_t ahead = tokens_.at("unsigned") ? 2 : 1;
  for (size_t open = 0;
       tokens_.peek(ahead).kind != TokenKind::end && (open > 0 || tokens_.peek(ahead).is("[")); ++ahead) {
    if (tokens_.peek(ahead).is("[")) ++open;
    if (tokens_.peek(ahead).is("]")) --open;
  }
  return !tokens_.peek(ahead).is("(");
}

void Parser::declaration(Statements& out) {
  if (tokens_.at_keyword("precision")) return precision_statement();
  const Token& start = tokens_.peek();
  Qualifiers written = qualifiers();
  if (!written.empty()) {
    if (tokens_.accept(";")) return declare_defaults(context_, start, written);
    if (tokens_.at_name() && tokens_.peek(1).is("{")) return block(written);
    if (tokens_.at_name() && !at_type() && (tokens_.peek(1).is(";") || tokens_.peek(1).is(",")))
      return requalification(written);
  }

  const Token& type_name = tokens_.peek();
  const Type declared =
      written.all().all({Qualifier::subroutine, Qualifier::uniform}) ? subroutine_type(written) : type();
  const Token* name = nullptr;
  if (tokens_.at(";") || tokens_.at(",")) {
    declare_nothing(context_, {&written, declared, &type_name, false});
  } else {
    name = &tokens_.expect_name();
    if (tokens_.at("(")) return function({&written, declared, name});
  }
  variables(written, declared, name, out);
}

void Parser::precision_statement() {
  tokens_.take();
  const Qualifiers written = qualifiers();
  const MaybePrecision precision = written.precision();
  if (!precision) tokens_.fail_expecting("'lowp', 'mediump' or 'highp'");
  written.allow_only(kPrecisions, {}, "a precision statement");
  const Token& at = tokens_.peek();
  check_precision_statement(context_, at, type(), *precision);
  tokens_.expect(";");
}

void Parser::requalification(const Qualifiers& qualifiers) {
  do {
    requalify(context_, qualifiers, tokens_.expect_name());
  } while (tokens_.accept(","));
  tokens_.expect(";");
}

void Parser::block(const Qualifiers& qualifiers) {
  const Token& name = tokens_.take();
  const Members list = members();
  BlockDeclaration declared{&qualifiers, &name, list.declarators};
  if (tokens_.at_name()) {
    declared.instance = &tokens_.take();
    declared.lengths = array_sizes();
  }
  declare_block(context_, declared);
  tokens_.expect(";");
}

// `name` is the first, which is taken already. The grammar lets that one be missing.
void Parser::variables(const Qualifiers& qualifiers, const Type& type, const Token* name, Statements& out) {
  for (;; name = &tokens_.expect_name()) {
    if (name) {
      const Declarator declarator{&qualifiers, with_array_sizes(type), name};
      const Node initialization = declare_variable(
          context_, declarator, tokens_.accept("=") ? initializer(declarator.type) : nullptr);
      if (initialization) out.push_back({Statement::Kind::expression, initialization});
    }
    if (!tokens_.accept(",")) break;
  }
  tokens_.expect(";");
}

Node Parser::initializer(const Type& type) {
  if (!tokens_.at("{")) return assignment();
  const Token& at = tokens_.take();
  const Depth::Level level(brackets_, at);
  context_.require(feature::initializer_lists, at);
  std::vector<Node> parts;
  do {
    parts.push_back(initializer(initialized_part(tokens_.peek(), type, parts.size())));
  } while (tokens_.accept(",") && !tokens_.at("}"));
  tokens_.expect("}");
  return check_initializer_list(context_, at, type, std::move(parts));
}

void Parser::function(const Declarator& header) {
  const Members list = parameters();
  const bool defines = tokens_.at("{");
  Function& declared = declare_function(context_, header, list.declarators, defines);
  if (!defines) {
    tokens_.expect(";");
    return;
  }
  const Scopes::Nested scope(context_.scopes);
  begin_function(context_, declared, list.declarators);
  function_body(*header.name, declared);
  context_.function = nullptr;
}

Parser::Members Parser::parameters() {
  Members list;
  tokens_.expect("(");
  if (tokens_.at("void") && tokens_.peek(1).is(")")) tokens_.take();
  if (tokens_.accept(")")) return list;
  do {
    const Qualifiers& written = list.qualifiers.emplace_back(qualifiers());
    const Token& type_name = tokens_.peek();
    Declarator parameter{&written, type(), &type_name, false};
    if (tokens_.at_name()) {
      const Token& name = tokens_.take();
      parameter = {&written, with_array_sizes(parameter.type), &name};
    }
    list.declarators.push_back(parameter);
  } while (tokens_.accept(","));
  tokens_.expect(")");
  return list;
}

Parser::Members Parser::members() {
  Members list;
  const Depth::Level level(brackets_, tokens_.expect("{"));
  while (!tokens_.accept("}")) {
    const Qualifiers& written = list.qualifiers.emplace_back(qualifiers());
    if (tokens_.at("struct") && !context_.has(feature::embedded_structures))
      fail_at(tokens_.peek(), "a structure cannot be defined inside a structure or a block");
    const Type declared = type();
    do {
      const Token& name = tokens_.expect_name();
      list.declarators.push_back({&written, with_array_sizes(declared), &name});
    } while (tokens_.accept(","));
    tokens_.expect(";");
  }
  return list;
}

Qualifiers Parser::qualifiers() {
  Qualifiers written;
  while (const Keyword* keyword = tokens_.keyword()) {
    if (tokens_.at("varying") && tokens_.peek(1).is("out")) {
      context_.require(feature::varying_colors, tokens_.take());
    } else if (keyword->kind == Keyword::Kind::qualifier) {
      written.add(context_, tokens_.take(), keyword->qualifier);
      if (keyword->qualifier == Qualifier::subroutine && tokens_.at("(")) subroutine_types(written);
    } else if (tokens_.at("layout")) {
      written.start_layout(context_, tokens_.take());
      layout(written);
    } else {
      break;
    }
  }
  return written;
}

void Parser::layout(Qualifiers& qualifiers) {
  tokens_.is_in_layout = true;
  tokens_.expect("(");
  do {
    const Token& name = tokens_.at("shared") ? tokens_.take() : tokens_.expect_name();
    Node value = nullptr;
    if (tokens_.accept("=")) {
      const Token& start = tokens_.peek();
      value = conditional();
      // Desktop compilers take a literal in brackets for a literal.
      const Token* first = &start;
      while (first->is("(") && !context_.language.is_es()) ++first;
      if (first->kind != TokenKind::number || &tokens_.peek() != first + 1 + (first - &start))
        context_.require(feature::layout_expressions, start);
    }
    qualifiers.add_setting(context_, name, value);
  } while (tokens_.accept(","));
  tokens_.is_in_layout = false;
  tokens_.expect(")");
}

void Parser::subroutine_types(Qualifiers& qualifiers) {
  tokens_.expect("(");
  do {
    qualifiers.subroutine_types.push_back(find_subroutine_type(context_, tokens_.expect_name()));
  } while (tokens_.accept(","));
  tokens_.expect(")");
}

Type Parser::subroutine_type(Qualifiers& qualifiers) {
  qualifiers.subroutine_types = {find_subroutine_type(context_, tokens_.expect_name())};
  return with_array_sizes({.base = Base::subroutine});
}

Type Parser::type() {
  if (tokens_.at("struct")) return with_array_sizes(structure());
  if (!at_type()) {
    if (tokens_.at_name() && !context_.scopes.find(tokens_.peek().text))
      context_.fail_undeclared(tokens_.peek());
    tokens_.fail_expecting("a type");
  }
  const Keyword* keyword = tokens_.keyword();
  const Token& name = tokens_.take();
  if (name.is("unsigned")) tokens_.expect("int");
  if (tokens_.at("[")) context_.require(feature::anonymous_arrays, tokens_.peek());
  return with_array_sizes(
      keyword ? keyword->type
              : Type{.base = Base::structure, .structure = context_.find_structure(name.text)});
}

Type Parser::structure() {
  const Token& at = tokens_.take();
  const Token* name = tokens_.at("{") ? nullptr : &tokens_.expect_name();
  return declare_structure(context_, name ? *name : at, name, members().declarators);
}

Type Parser::with_array_sizes(const Type& element) {
  const Token& at = tokens_.peek();
  return at.is("[") ? array_of(context_, at, element, array_sizes()) : element;
}

std::vector<uint32_t> Parser::array_sizes() {
  std::vector<uint32_t> lengths;
  while (tokens_.at("[")) {
    const Depth::Level level(brackets_, tokens_.take());
    const Token& at = tokens_.peek();
    lengths.push_back(check_array_size(at, tokens_.at("]") ? nullptr : conditional()));
    tokens_.expect("]");
  }
  return lengths;
}

}  // namespace paneless::shader::glsl
