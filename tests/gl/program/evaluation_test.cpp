// The values that shaders compute, where order, copying or layout could get them wrong.
#include "support/test.h"

namespace paneless::test {
namespace {

using Ints = std::vector<int>;

// Runs `statements`, which call put() with each result. `one` is 1, and no constant.
Ints results_of(const std::string& declarations, const std::string& statements) {
  constexpr size_t kCapacity = 16;
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(std430, binding = 0) buffer Results { int one, count, results[]; };
    void put(int value) { results[count++] = value; }
    void put(float value) { put(int(value)); }
    void put(bool value) { put(int(value)); })" +
                      declarations + "void main() {" + statements + "}");
  Ints words(2 + kCapacity);
  words[0] = 1;
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer(GL_SHADER_STORAGE_BUFFER, words));
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  words = read_buffer<int>(GL_SHADER_STORAGE_BUFFER, words.size());
  return {words.begin() + 2, words.begin() + 2 + words[1]};
}

TEST_CASE("operands and arguments are evaluated once, from left to right", "[es31]") {
  const Context gl;
  CHECK(results_of(R"(
    int f(int a, int b) { return a * 10 + b; }
    int first(int a[2], int b) { return a[0]; }
    void set(out int a, inout int b) { a = 5; b += 1; })",
                   R"(
    int i = one;
    put(f(i, i++));
    put(i + (i = 7));
    int a[2] = int[](one, 2);
    put(first(a, a[0] = 9));
    i = 0;
    a[i++] += 10;
    put(a[0] + i);
    i = 0;
    set(a[i++], a[i++]);
    put(f(a[0], a[1]));
    put(ivec2(i, i++).x);)") == Ints{11, 9, 1, 20, 53, 2});
}

TEST_CASE("effects happen exactly where the expression is evaluated", "[es31]") {
  const Context gl;
  CHECK(results_of("int[3] f(int mark) { put(mark); return int[](1, 2, 3); }", R"(
    put(f(7).length());
    bool b = one == 0 && f(-1)[0] == 1;
    b = one == 1 || f(-2)[0] == 1;
    put(one == 1 ? f(8)[one] : f(-3)[0]);
    (f(9), f(10));)") == Ints{7, 3, 8, 2, 9, 10});
}

TEST_CASE("swizzles and indices select the same part for reading and writing", "[es31]") {
  const Context gl;
  CHECK(results_of("", R"(
    ivec4 v = ivec4(1, 2, 3, 4);
    v.wzy.yx = ivec2(5, 6);
    v.zx[one] += 10;
    put(v.x); put(v.z); put(v.w); put(v.wzyx[one]);
    mat2 m = mat2(one, 2, 3, 4);
    put(m[one].x); put((m * 2.0)[one][one]);
    vec2 whole; put(modf(vec2(2.5, 7.5) * float(one), whole.yx).x * 10.0); put(whole.x);)") ==
        Ints{11, 5, 6, 5, 3, 8, 5, 7});
}

TEST_CASE("a switch falls through, and keeps the variables of earlier cases", "[es31]") {
  const Context gl;
  CHECK(results_of("", R"(
    for (int i = 0; i < 4; ++i) {
      switch (i * one) {
        case 0: int x = 5;
        default: x = 10 + i; put(x);
        case 2: put(2); continue;
        case 3: break;
      }
      put(-1);
    })") == Ints{10, 2, 11, 2, 2, -1});
}

TEST_CASE("long arrays are copied and compared between layouts", "[es31]") {
  const Context gl;
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, make_buffer(GL_SHADER_STORAGE_BUFFER, Ints(8192)));
  CHECK(results_of(R"(
    struct S { bool on; int values[300]; };
    layout(std140, binding = 1) buffer Wide { S a, b; };
    S bumped(S s) { s.values[299]++; return s; })",
                   R"(
    a.values[299] = 41;
    a.on = true;
    S local = b = a;
    put(local == b);
    b = one == 1 ? bumped(local) : a;
    put(b.values[299]); put(b.on); put(a != b); put(local.values[299]);
    put(a == (a = b));)") == Ints{1, 42, 1, 1, 41, 0});
}

TEST_CASE("a constant table is read with computed indices", "[es31]") {
  const Context gl;
  CHECK(results_of(R"(
    struct Row { ivec2 v; int n[2]; };
    const Row kRows[] = Row[](Row(ivec2(1, 2), int[](3, 4)), Row(ivec2(5, 6), int[](7, 8)));)",
                   "put(kRows[one].n[one]); put(kRows[0].v[one]); put(kRows[one].v.x); put(kRows[0].n[one * "
                   "1000]);") == Ints{8, 2, 5, 4});
}

TEST_CASE("functions with two results put each in its place", "[es31]") {
  const Context gl;
  CHECK(results_of("", R"(
    uint carry; put(int(uaddCarry(0xFFFFFFFFu, uint(one + 2), carry))); put(int(carry));
    int high, low; imulExtended(one << 30, -12, high, low); put(high); put(low);
    int exponent; put(frexp(float(one * 24), exponent) * 4.0); put(exponent);
    put(atomicCompSwap(one, 1, 9)); put(one);)") == Ints{2, 1, -3, 0, 3, 5, 1, 9});
}

}  // namespace
}  // namespace paneless::test
