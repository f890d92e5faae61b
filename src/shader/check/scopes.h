// What each name means at the parser's position (GLSL ES 3.10 §4.2), and the default precisions there.
#pragma once

#include <deque>
#include <unordered_map>

#include "shader/source/log.h"
#include "shader/tree/tree.h"

namespace paneless::shader::glsl {

struct Symbol {
  enum class Kind : uint8_t { variable, structure, function, block_name, subroutine_type };

  Kind kind{};
  Variable* variable = nullptr;    // Or the block.
  std::optional<uint32_t> member;  // Of a block that has no instance name.
  const Structure* structure = nullptr;
  std::vector<Function*> overloads;  // Or the subroutine type.
  Flags<Storage> interfaces;         // That have a block of this name.
};

class Scopes {
 public:
  // Keeps a scope open while it lives.
  class Nested {
   public:
    explicit Nested(Scopes& scopes) : scopes_(scopes) { ++scopes_.level_; }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { scopes_.close(); }

   private:
    Scopes& scopes_;
  };

  bool is_global() const { return level_ == 0; }
  Symbol* find(std::string_view name) const;
  // Null unless this scope declares it.
  Symbol* find_here(std::string_view name) const;
  // Fails if this scope has the name already.
  Symbol& declare(const Token& name, Symbol symbol);

  // `type` is float, int or an opaque type.
  void set_precision(const Type& type, Precision precision);
  MaybePrecision precision_of(const Type& type) const;

 private:
  struct Entry {
    Symbol symbol;
    uint32_t level;
    Entry** visible;  // Its name's place in by_name_.
    Entry* hidden;
  };
  struct DefaultPrecision {
    Type type;
    Precision precision;
    uint32_t level;
  };

  void close();

  uint32_t level_ = 0;
  std::unordered_map<std::string_view, Entry*> by_name_;
  std::deque<Entry> entries_;
  std::vector<DefaultPrecision> precisions_;
};

}  // namespace paneless::shader::glsl
