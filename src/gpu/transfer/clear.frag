#version 450
// Writes one COLOR, or nothing if that type is not defined.

#ifdef COLOR
layout(set = 1, binding = 0) uniform Uniforms { COLOR value; };
layout(location = 0) out COLOR color;
#endif

void main() {
#ifdef COLOR
  color = value;
#endif
}
