#include "shader/source/macros.h"

#include <algorithm>

#include "shader/environment.h"
#include "shader/source/log.h"

namespace paneless::shader {
namespace {

void check_macro_name(const Token& name) {
  if (name.kind != TokenKind::identifier) fail_at(name, "a macro's name must be an identifier");
  if (name.text.starts_with("GL_") || name.is("__LINE__") || name.is("__FILE__") || name.is("__VERSION__")) {
    fail_at(name, "the macro name '{}' is reserved", name.text);
  }
}

// Reads `(a, b)` from the start of `line`, and removes it.
Tokens take_parameters(std::span<const Token>& line) {
  Tokens parameters;
  size_t last = 1;  // Ends at the closing parenthesis.
  if (line.size() < 2 || !line[1].is(")")) {
    for (last = 0; last == 0 || line[last].is(","); last += 2) {
      if (last + 2 >= line.size()) fail_at(line[last], "the macro's parameters are not closed");
      const Token& name = line[last + 1];
      if (name.kind != TokenKind::identifier) fail_at(name, "expected a macro parameter");
      if (parameters.size() == kMaxNesting) fail_at(name, "a macro has more than {} parameters", kMaxNesting);
      if (std::ranges::count(parameters, name.text, &Token::text) != 0)
        fail_at(name, "the macro has two parameters named '{}'", name.text);
      parameters.push_back(name);
    }
  }
  if (!line[last].is(")")) fail_at(line[last], "expected ',' or ')'");
  line = line.subspan(last + 1);
  return parameters;
}

bool same_spelling(const Token& a, const Token& b) {
  return a.text == b.text && a.follows_space == b.follows_space;
}

}  // namespace

// The tokens still to be scanned: expansions first, then the source.
class Macros::Input {
 public:
  explicit Input(std::function<Token()> source) : source_(std::move(source)) {}

  void push(Tokens tokens, Macro* macro = nullptr) {
    if (macro) macro->expanding = true;
    frames_.push_back({std::move(tokens), 0, macro});
  }

  Token next() {
    for (; !frames_.empty(); frames_.pop_back()) {
      Frame& frame = frames_.back();
      if (frame.position < frame.tokens.size()) return frame.tokens[frame.position++];
      if (frame.macro) frame.macro->expanding = false;
    }
    return source_();
  }

  // Reads the arguments after an opening parenthesis, and returns the closing one.
  Token read_arguments(const Token& name, std::vector<Tokens>& arguments) {
    arguments.emplace_back();
    for (size_t depth = 0;;) {
      const Token token = next();
      if (token.kind == TokenKind::end) fail_at(name, "the macro's arguments are not closed");
      if (depth == 0 && token.is(")")) return token;
      if (token.is("(")) ++depth;
      if (token.is(")")) --depth;
      if (depth == 0 && token.is(",")) {
        arguments.emplace_back();
      } else {
        arguments.back().push_back(token);
      }
    }
  }

 private:
  struct Frame {
    Tokens tokens;
    size_t position;
    Macro* macro;
  };
  std::function<Token()> source_;
  std::vector<Frame> frames_;
};

void Macros::predefine(std::string_view name, int value) {
  by_name_[name] = &macros_.emplace_back(Macro{.body = {number(value, {})}});
}

void Macros::define(std::span<const Token> line) {
  const Token& name = line.front();
  check_macro_name(name);
  line = line.subspan(1);

  Macro macro{.takes_arguments = !line.empty() && line[0].is("(") && !line[0].follows_space};
  if (macro.takes_arguments) macro.parameters = take_parameters(line);
  macro.body.assign(line.begin(), line.end());
  if (!line.empty()) {
    if (line.front().is("##") || line.back().is("##")) fail_at(name, "## needs two operands");
    macro.body.front().follows_space = false;
  }

  Macro*& known = by_name_[name.text];
  if (!known) {
    known = &macros_.emplace_back(std::move(macro));
  } else if (known->takes_arguments != macro.takes_arguments ||
             !std::ranges::equal(known->parameters, macro.parameters, {}, &Token::text, &Token::text) ||
             !std::ranges::equal(known->body, macro.body, same_spelling)) {
    fail_at(name, "macro '{}' is already defined, and differently", name.text);
  }
}

void Macros::undefine(const Token& name, bool strict) {
  if (strict || !name.text.starts_with("__")) check_macro_name(name);
  by_name_.erase(name.text);
}

Tokens Macros::expand(const std::function<Token()>& source) {
  Input input(source);
  return expand(input, false);
}

Tokens Macros::expand(std::span<const Token> tokens, bool in_condition) {
  if (tokens.empty()) return {};
  if (++depth_ > kMaxNesting)
    fail_at(tokens.front(), "macro arguments are nested more than {} deep", kMaxNesting);
  Input input([] { return Token{}; });
  input.push({tokens.begin(), tokens.end()});
  spend(tokens.size(), tokens.front());
  Tokens result = expand(input, in_condition);
  --depth_;
  return result;
}

Tokens Macros::expand(Input& input, bool in_condition) {
  Tokens output;
  for (Token token = input.next(); token.kind != TokenKind::end; token = input.next()) {
    spend(1, token);
    if (in_condition && token.is("defined")) token = evaluate_defined(input, token);
    if (token.is("__LINE__") && is_defined(token.text)) token = number(token.place.line, token);
    if (token.is("__FILE__") && is_defined(token.text)) token = number(token.place.file, token);

    const auto found = token.kind == TokenKind::identifier ? by_name_.find(token.text) : by_name_.end();
    Macro* macro = found != by_name_.end() ? found->second : nullptr;
    if (macro && macro->expanding) token.expandable = false;
    if (!macro || !token.expandable) {
      output.push_back(token);
      continue;
    }

    Token last = token;
    std::vector<Tokens> arguments;
    if (macro->takes_arguments) {
      if (const Token after = input.next(); !after.is("(")) {
        input.push({after});
        output.push_back(token);
        continue;
      }
      last = input.read_arguments(token, arguments);
      if (macro->parameters.empty() && arguments.size() == 1 && arguments[0].empty()) arguments.clear();
      if (arguments.size() != macro->parameters.size())
        fail_at(token, "macro '{}' takes {} arguments, not {}", token.text, macro->parameters.size(),
                arguments.size());
    }

    Tokens replacement = substitute(*macro, arguments);
    spend(macro->body.size(), token);
    for (Token& replaced : replacement) {
      // An argument keeps its column, if it is on the line that the whole expansion counts as.
      const bool on_this_line =
          replaced.place.line == last.place.line && replaced.place.offset > token.place.offset;
      if (!on_this_line) replaced.place = token.place.line == last.place.line ? token.place : last.place;
    }
    input.push(std::move(replacement), macro);
  }
  return output;
}

Token Macros::evaluate_defined(Input& input, const Token& keyword) {
  Token name = input.next();
  const bool parenthesized = name.is("(");
  if (parenthesized) name = input.next();
  if (name.kind != TokenKind::identifier) fail_at(keyword, "expected a macro's name");
  if (parenthesized && !input.next().is(")")) fail_at(keyword, "expected ')'");
  return number(is_defined(name.text) ? 1 : 0, keyword);
}

Tokens Macros::substitute(const Macro& macro, const std::vector<Tokens>& arguments) {
  Tokens output;
  size_t operand_start = 0;  // Of what the left side of the next ## became. It may be empty.
  for (size_t i = 0; i < macro.body.size(); ++i) {
    const Token& token = macro.body[i];
    if (token.is("##")) continue;
    const bool after_paste = i > 0 && macro.body[i - 1].is("##");
    const bool before_paste = i + 1 < macro.body.size() && macro.body[i + 1].is("##");

    const size_t start = output.size();
    const auto parameter = std::ranges::find(macro.parameters, token.text, &Token::text);
    if (parameter == macro.parameters.end()) {
      output.push_back(token);
    } else {
      const Tokens& argument = arguments[parameter - macro.parameters.begin()];
      const Tokens operand = after_paste || before_paste ? argument : expand(argument);
      spend(operand.size(), token);
      output.insert(output.end(), operand.begin(), operand.end());
    }

    if (!after_paste) {
      operand_start = start;
    } else if (start > operand_start && output.size() > start) {
      output[start - 1] = paste(output[start - 1], output[start]);
      output.erase(output.begin() + static_cast<ptrdiff_t>(start));
    }
  }
  return output;
}

Token Macros::paste(const Token& left, const Token& right) {
  const std::string& spelling = spellings_.emplace_back(std::string(left.text).append(right.text));
  spend(spelling.size(), left);
  const Token pasted = Lexer(spelling).next();
  if (pasted.text != spelling) fail_at(left, "## gives '{}', which is not one token", spelling);
  return pasted;
}

Token Macros::number(int value, const Token& at) {
  return {spellings_.emplace_back(std::to_string(value)), TokenKind::number, true, true, at.place};
}

void Macros::spend(size_t tokens, const Token& at) {
  tokens_spent_ += tokens;
  if (tokens_spent_ > kMaxTokens) {
    fail_at(at, "the shader expands to more than {} tokens", kMaxTokens);
  }
}

}  // namespace paneless::shader
