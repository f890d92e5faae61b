// A GL call as data, so that a display list can keep it.
#pragma once

#include <cstring>
#include <span>
#include <utility>

#include "gl/context/context.h"

namespace paneless::gl {

// Holds an argument of any type.
using Word = uint64_t;

template <class T>
Word to_word(T value) {
  Word word = 0;
  std::memcpy(&word, static_cast<const void*>(&value), sizeof(T));  // NOLINT(bugprone-sizeof-expression)
  return word;
}

template <class T>
T from_word(Word word) {
  T value;
  std::memcpy(static_cast<void*>(&value), &word, sizeof(T));  // NOLINT(bugprone-sizeof-expression)
  return value;
}

// A function of any prototype that takes the context first.
class AnyFunction {
 public:
  template <class Result, class... Arguments>
  explicit AnyFunction(Result (*function)(Context&, Arguments...))
      : function_(reinterpret_cast<Erased>(function)),
        invoke_(Invoker<std::index_sequence_for<Arguments...>, Result, Arguments...>::invoke) {}

  void operator()(Context& gl, const Word* arguments) const { invoke_(function_, gl, arguments); }

 private:
  using Erased = void (*)();

  template <class Indices, class Result, class... Arguments>
  struct Invoker;
  template <size_t... i, class Result, class... Arguments>
  struct Invoker<std::index_sequence<i...>, Result, Arguments...> {
    static void invoke(Erased function, Context& gl, [[maybe_unused]] const Word* words) {
      reinterpret_cast<Result (*)(Context&, Arguments...)>(function)(gl, from_word<Arguments>(words[i])...);
    }
  };

  Erased function_;
  void (*invoke_)(Erased, Context&, const Word*);
};

struct Call {
  const char* name;
  Features needs;
  Hold hold;
  AnyFunction function;
  std::span<const Word> arguments;
};

}  // namespace paneless::gl
