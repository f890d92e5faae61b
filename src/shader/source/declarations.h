// The few facts about global declarations that glslang's SPIR-V does not keep.
#pragma once

#include <map>
#include <optional>

#include "shader/source/token.h"

namespace paneless::shader {

struct Declaration {
  std::string_view name;  // A block goes by its block name.
  std::string_view type;
  std::string_view storage;
  bool is_block = false;
  bool low_precision = false;
  bool invariant = false;
  bool has_binding = false;
  std::optional<bool> row_major;  // Of a block's member, whatever its type.
  const std::vector<Declaration>* members = nullptr;
};

class Declarations {
 public:
  // `tokens` are a shader that glslang accepts. Throws Error for a function whose declarations disagree.
  explicit Declarations(const Tokens& tokens);

  // In the order of the source. `invariant x;` gives an entry of its own, with no type.
  const std::vector<Declaration>& globals() const { return globals_; }
  bool has_local_size() const { return has_local_size_; }

 private:
  const Token& peek() const;
  const Token& take();
  bool accept(std::string_view spelling);
  void skip_item();
  void read_function(const Token& name, std::string_view precision);
  std::vector<Declaration> read_list(bool row_major);
  void read_statement(std::vector<Declaration>& list, bool row_major);
  std::string_view read_qualifiers(Declaration& declaration);
  const std::vector<Declaration>* read_members(bool row_major);

  std::span<const Token> rest_;
  std::map<std::string_view, std::string_view> default_precisions_;
  std::map<std::string, std::string_view> return_precisions_;  // By signature.
  std::map<std::string_view, bool> row_major_by_storage_;
  std::map<std::string_view, const std::vector<Declaration>*> structures_;
  std::map<const Token*, std::vector<Declaration>> member_lists_;
  std::vector<Declaration> globals_;
  bool has_local_size_ = false;
};

}  // namespace paneless::shader
