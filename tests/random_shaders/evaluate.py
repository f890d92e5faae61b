"""Prints the vendor, then a line with the output of each seed's shader, on the GL that the environment chooses."""

import ctypes
import sys

from random_shaders.programs import generate

SIDE = 2
VERTEX_SHADER = """#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"""
EGL_PLATFORM_SURFACELESS, EGL_CONTEXT_MAJOR_VERSION, EGL_NONE = 0x31DD, 0x3098, 0x3038
GL_TRIANGLES, GL_UNSIGNED_INT, GL_VENDOR, GL_RGBA32UI, GL_RGBA_INTEGER = 4, 0x1405, 0x1F00, 0x8D70, 0x8D99
GL_FRAGMENT_SHADER, GL_VERTEX_SHADER, GL_LINK_STATUS = 0x8B30, 0x8B31, 0x8B82
GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER, GL_RENDERBUFFER = 0x8CE0, 0x8D40, 0x8D41


def start_context() -> ctypes.CDLL:
    egl = ctypes.CDLL("libEGL.so.1")
    egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = ctypes.c_void_p
    display = ctypes.c_void_p(egl.eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS, None, None))
    egl.eglInitialize(display, None, None)
    attributes = (ctypes.c_int * 3)(EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE)
    context = ctypes.c_void_p(egl.eglCreateContext(display, None, None, attributes))
    if not context or not egl.eglMakeCurrent(display, None, None, context):
        sys.exit("there is no OpenGL ES 3.0 context")

    gl = ctypes.CDLL("libGLESv2.so.2")
    gl.glGetString.restype = ctypes.c_char_p
    gl.glBindRenderbuffer(GL_RENDERBUFFER, 1)
    gl.glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32UI, SIDE, SIDE)
    gl.glBindFramebuffer(GL_FRAMEBUFFER, 1)
    gl.glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1)
    gl.glViewport(0, 0, SIDE, SIDE)
    return gl


def evaluate(gl: ctypes.CDLL, fragment_shader: str) -> str:
    program = gl.glCreateProgram()
    log = ctypes.create_string_buffer(400)
    for stage, source in [(GL_VERTEX_SHADER, VERTEX_SHADER), (GL_FRAGMENT_SHADER, fragment_shader)]:
        shader = gl.glCreateShader(stage)
        gl.glShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(source.encode())), None)
        gl.glCompileShader(shader)
        gl.glGetShaderInfoLog(shader, len(log), None, log)
        gl.glAttachShader(program, shader)
        gl.glDeleteShader(shader)
    gl.glLinkProgram(program)
    linked = ctypes.c_int()
    gl.glGetProgramiv(program, GL_LINK_STATUS, ctypes.byref(linked))
    if not linked:
        return f"does not build: {log.value!r}"

    gl.glUseProgram(program)
    gl.glDeleteProgram(program)
    gl.glDrawArrays(GL_TRIANGLES, 0, 3)
    values = (ctypes.c_uint * (4 * SIDE * SIDE))()
    gl.glReadPixels(0, 0, SIDE, SIDE, GL_RGBA_INTEGER, GL_UNSIGNED_INT, values)
    error = gl.glGetError()
    return f"does not draw: GL error {error:#x}" if error else " ".join(f"{value:x}" for value in values)


def main() -> None:
    gl = start_context()
    print(gl.glGetString(GL_VENDOR).decode())
    for seed in range(int(sys.argv[1]), int(sys.argv[2])):
        print(evaluate(gl, generate(seed)), flush=True)


if __name__ == "__main__":
    main()
