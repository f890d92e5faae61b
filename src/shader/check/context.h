// What the checker knows at the parser's position. The parser hands each construct to a function of this
// folder, which applies the language's rules and gives back a part of the tree, or throws SourceError.
#pragma once

#include <map>

#include "shader/check/scopes.h"
#include "shader/fold/folder.h"
#include "shader/language/features.h"
#include "shader/language/keywords.h"

namespace paneless::shader::glsl {

// The runs of a buffer's bytes that declarations have claimed.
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

// What the sources of a stage have in common, beside the tree.
struct Linkage {
  size_t sources = 1;
  size_t source = 0;  // The one that is being read, counted from 1.
  // With one source, these two stay empty. Only blocks are told apart by their storage.
  std::map<std::pair<Storage, std::string_view>, Variable*> globals;
  std::multimap<std::string_view, const Structure*> structures;
  std::unordered_multimap<size_t, Function*> functions;  // By a hash of the name and the parameters.

  std::vector<std::vector<Call>> calls;  // By the caller's number.
  std::vector<Call> first_calls;         // By the initializers of globals.
  std::vector<Function*> subroutine_types;
  std::vector<const ArraySize*> implicit_sizes;
  std::map<Storage, uint32_t> vertex_counts;  // What arrays with an element for each vertex have said so far.
  bool has_plain_outputs = false;       // A source uses a member of gl_PerVertex without declaring the block.
  const Token* other_stream = nullptr;  // A call that emits to a stream other than 0.
};

// Of one source.
struct Context {
  const Environment& environment;
  const Language& language;
  Log& log;
  Pool& pool;
  Unit& unit;
  Linkage& linkage;
  Folder folder{pool};
  Scopes scopes;
  std::optional<Scopes> function_names;  // Where they are apart from the others.

  std::map<std::string_view, Variable*> built_ins;    // Those that the shader has named so far.
  std::optional<uint32_t> per_vertex_outputs;         // As in Unit.
  std::map<Storage, Layout> defaults;                 // From `layout(...) uniform;` and its like.
  std::map<uint32_t, CounterBuffer> counter_buffers;  // By binding.

  const Function* function = nullptr;  // Whose body is being read.
  bool has_returned = false;
  size_t open_branches = 0;
  std::vector<Overload> overloads;  // Kept from call to call for its memory.

  bool has(const Feature& feature) const { return language.has(feature.availability); }
  void require(const Feature& feature, const Token& at);
  // For a keyword, or a built-in, that is named by `at`.
  void require(const Availability& availability, const Token& at) const;
  Scopes& scopes_of_functions() { return function_names ? *function_names : scopes; }
  // Null if the name is not that of a structure here.
  const Structure* find_structure(std::string_view name) const;
  // Gives it a number, and lists it if it belongs to the interface.
  Variable* add(Variable variable);
  // Fails for a name that is reserved (GLSL ES 3.10 §3.8).
  void check_name(const Token& name);
  // Says which version or extension has the name, if any has.
  [[noreturn]] void fail_undeclared(const Token& name) const;
  // The compile goes on. Of such faults, the link reports the first.
  void fail_at_link(const Token* at, std::string_view message);
};

}  // namespace paneless::shader::glsl
