// What the checker knows at the parser's position. The parser hands each construct to a function of this
// folder, which applies the language's rules and gives back a part of the tree, or throws SourceError.
#pragma once

#include <map>

#include "shader/check/scopes.h"
#include "shader/fold/folder.h"
#include "shader/language/features.h"
#include "shader/language/keywords.h"

namespace paneless::shader::glsl {

// The runs of locations, or of a counter buffer's bytes, that declarations have claimed.
class Claims {
 public:
  // False if a part of the run is taken.
  bool claim(uint64_t first, uint64_t count);

 private:
  std::map<uint64_t, uint64_t> ends_;  // By start.
};

struct CounterBuffer {
  uint64_t next_offset = 0;
  Claims bytes;
};

struct Call {
  const Function* callee;
  const Token* at;
};

struct Context {
  const Environment& environment;
  const Language& language;
  Log& log;
  Pool& pool;
  Unit& unit;
  Folder folder{pool};
  Scopes scopes;

  std::map<std::string_view, Variable*> built_ins;  // Those that the shader has named so far.
  std::map<Storage, Layout> block_defaults;
  std::map<Storage, Claims> locations;
  std::map<uint32_t, CounterBuffer> counter_buffers;  // By binding.

  const Function* function = nullptr;    // Whose body is being read.
  std::vector<std::vector<Call>> calls;  // By the caller's number.
  std::vector<Overload> overloads;       // Kept from call to call for its memory.

  bool has(const Feature& feature) const { return language.has(feature.availability); }
  void require(const Feature& feature, const Token& at);
  // For a keyword, or a built-in, that is named by `at`.
  void require(const Availability& availability, const Token& at) const;
  // Null if the name is not that of a structure here.
  const Structure* find_structure(std::string_view name) const;
  // Gives it a number, and lists it if it belongs to the interface.
  Variable* add(Variable variable);
  // Fails for a name that is reserved (GLSL ES 3.10 §3.8).
  void check_name(const Token& name);
  // Says which version or extension has the name, if any has.
  [[noreturn]] void fail_undeclared(const Token& name) const;
};

}  // namespace paneless::shader::glsl
