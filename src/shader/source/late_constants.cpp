#include "shader/source/late_constants.h"

#include <algorithm>
#include <array>
#include <unordered_set>

namespace paneless::shader {
namespace {

constexpr auto kUnfoldableSince300 = std::to_array<std::string_view>(
    {"transpose", "determinant", "inverse", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
     "floatBitsToInt", "floatBitsToUint", "intBitsToFloat", "uintBitsToFloat", "packSnorm2x16",
     "unpackSnorm2x16", "packUnorm2x16", "unpackUnorm2x16", "packHalf2x16", "unpackHalf2x16"});
constexpr auto kUnfoldableSince310 = std::to_array<std::string_view>(
    {"ldexp", "packSnorm4x8", "unpackSnorm4x8", "packUnorm4x8", "unpackUnorm4x8", "bitfieldExtract",
     "bitfieldInsert", "bitfieldReverse", "bitCount", "findLSB", "findMSB"});

bool ends_statement(const Token& token) {
  return token.is(";") || token.is("{") || token.is("}");
}

bool is_unfoldable_function(const Token& token, uint32_t version) {
  return token.is("matrixCompMult") || (version >= 300 && token.is_any(kUnfoldableSince300)) ||
         (version >= 310 && token.is_any(kUnfoldableSince310));
}

}  // namespace

bool defer_unfoldable_constants(Tokens& tokens, uint32_t version) {
  std::unordered_set<std::string_view> deferred;
  bool found = false;
  int depth = 0;
  for (size_t start = 0, end = 0; start < tokens.size(); start = end + 1) {
    end = std::find_if(tokens.begin() + static_cast<ptrdiff_t>(start), tokens.end(), ends_statement) -
          tokens.begin();
    if (end == tokens.size()) break;
    const bool constant = tokens[start].is("const");
    const bool global = depth == 0;
    depth += (tokens[end].is("{") ? 1 : 0) - (tokens[end].is("}") ? 1 : 0);
    if (!constant && !global) continue;

    bool in_initializer = false;
    bool unfoldable = false;
    for (size_t i = start; i < end; ++i) {
      in_initializer = in_initializer || tokens[i].is("=");
      const bool call = tokens[i + 1].is("(");
      unfoldable = unfoldable || (in_initializer && (call ? is_unfoldable_function(tokens[i], version)
                                                          : deferred.contains(tokens[i].text)));
    }
    found = found || unfoldable;
    if (!unfoldable || !constant) continue;

    tokens[start].text = {};
    std::string_view name;
    for (size_t i = start, nesting = 0; i < end; ++i) {
      nesting += (tokens[i].opens() ? 1 : 0) - (tokens[i].closes() ? 1 : 0);
      if (nesting == 0 && tokens[i].kind == TokenKind::identifier) name = tokens[i].text;
      if (tokens[i].is("=")) deferred.insert(name);
    }
  }
  std::erase_if(tokens, [](const Token& token) { return token.text.empty(); });
  return found;
}

}  // namespace paneless::shader
