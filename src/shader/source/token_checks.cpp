#include "shader/source/token_checks.h"

#include <algorithm>
#include <array>
#include <map>

#include "base/log.h"
#include "shader/environment.h"

namespace paneless::shader {
namespace {

constexpr std::array<std::string_view, 7> kStatementKeywords = {"if", "else",   "for",   "while",
                                                                "do", "switch", "return"};

// glslang walks its syntax tree by recursion. Each operator of an expression and each `else` of a chain can
// add a level, so their number along the open brackets bounds the depth.
void check_depth(const Tokens& tokens) {
  struct Level {
    bool lists_arguments = false;
    size_t outside = 0;  // Links in the enclosing levels.
    size_t links = 0;
    size_t longest = 0;  // Among finished arguments and statements.
  };
  std::vector<Level> levels(1);
  for (size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    Level& level = levels.back();
    const bool else_follows = i + 1 < tokens.size() && tokens[i + 1].is("else");
    if (token.opens()) {
      if (levels.size() > kMaxNesting) {
        fail_at(token, format_text("brackets are nested more than %zu deep", kMaxNesting));
      }
      const bool is_call =
          i > 0 && token.is("(") && (tokens[i - 1].kind == TokenKind::identifier || tokens[i - 1].is("]"));
      const bool is_statement = is_call && tokens[i - 1].is_any(kStatementKeywords);
      levels.push_back({is_call && !is_statement, level.outside + ++level.links});
    } else if (token.closes() && levels.size() > 1) {
      const size_t inside = std::max(level.longest, level.links);
      levels.pop_back();
      if (!token.is("}")) levels.back().links += inside;
      if (token.is("}") && !else_follows) levels.back().links = 0;
    } else if ((token.is(";") && !else_follows) || (token.is(",") && level.lists_arguments)) {
      level.longest = std::max(level.longest, level.links);
      level.links = 0;
    } else if (token.kind == TokenKind::punctuator || token.is("else")) {
      ++level.links;
    }
    if (levels.back().outside + levels.back().links > kMaxChainedOperators) {
      fail_at(token, format_text("more than %zu operators are chained", kMaxChainedOperators));
    }
  }
}

// glslang visits every member of every nested structure, again and again, so a few lines that double a
// structure's size each would keep it busy for ever.
void check_structure_sizes(const Tokens& tokens) {
  std::map<std::string_view, size_t> sizes;
  for (auto token = tokens.begin(); tokens.end() - token > 2; ++token) {
    if (!token->is("struct") || !token[2].is("{")) continue;
    const Token& name = token[1];
    size_t size = 0;
    size_t member_size = 1;
    for (token += 2; token + 1 != tokens.end() && !token->is("}"); ++token) {
      if (const auto found = sizes.find(token->text); found != sizes.end()) member_size = found->second + 1;
      if (token->is(",") || token->is(";")) size += member_size;
      if (token->is(";")) member_size = 1;
    }
    if (size > kMaxTypeMembers) fail_at(name, format_text("it has more than %zu members", kMaxTypeMembers));
    sizes[name.text] = std::max(sizes[name.text], size);
  }
}

// GLSL ES 1.00 §4.6.4
void check_invariants(const Tokens& tokens) {
  bool in_invariant = false;
  for (const Token& token : tokens) {
    in_invariant = token.is("invariant") || (in_invariant && !token.is(";"));
    if (in_invariant && token.is("gl_FrontFacing")) fail_at(token, "it cannot be declared invariant");
  }
}

void check_spelling(const Token& token) {
  if (token.kind == TokenKind::stray || token.is("#") || token.is("##")) {
    const auto byte = static_cast<unsigned char>(token.text[0]);
    Token place = token;
    if (byte < ' ' || byte > '~') place.text = {};
    fail_at(place, format_text("character 0x%02X is allowed only in comments", byte));
  }
}

}  // namespace

void check_tokens(const Tokens& tokens) {
  for (const Token& token : tokens) check_spelling(token);
  check_depth(tokens);
  check_invariants(tokens);
  check_structure_sizes(tokens);
}

}  // namespace paneless::shader
