// Every chapter of the API.

// buffer/, vertex/, draw/, state/ and the files beside this one
PANELESS_CHAPTER(kBufferChapter)
PANELESS_CHAPTER(kBufferMappingChapter)
PANELESS_CHAPTER(kDebugChapter)
PANELESS_CHAPTER(kDispatchChapter)
PANELESS_CHAPTER(kDrawChapter)
PANELESS_CHAPTER(kFeedbackChapter)
PANELESS_CHAPTER(kFragmentChapter)
PANELESS_CHAPTER(kGetChapter)
PANELESS_CHAPTER(kLimitsChapter)
PANELESS_CHAPTER(kQueryChapter)
PANELESS_CHAPTER(kRasterChapter)
PANELESS_CHAPTER(kSwitchChapter)
PANELESS_CHAPTER(kSyncChapter)
PANELESS_CHAPTER(kVertexArrayChapter)
PANELESS_CHAPTER(kVertexAttribChapter)

// framebuffer/

// program/
PANELESS_CHAPTER(kIntrospectionChapter)
PANELESS_CHAPTER(kPipelineChapter)
PANELESS_CHAPTER(kProgramChapter)
PANELESS_CHAPTER(kShaderChapter)
PANELESS_CHAPTER(kUniformChapter)

// texture/
