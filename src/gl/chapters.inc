// Every chapter of the API.

// buffer/, vertex/, draw/, state/ and the files beside this one
PANELESS_CHAPTER(kBufferBindingChapter)
PANELESS_CHAPTER(kBufferStorageChapter)
PANELESS_CHAPTER(kDebugChapter)
PANELESS_CHAPTER(kDispatchChapter)
PANELESS_CHAPTER(kDrawChapter)
PANELESS_CHAPTER(kDrawTextureChapter)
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

// fixed/
PANELESS_CHAPTER(kClientArrayChapter)
PANELESS_CHAPTER(kEnvironmentChapter)
PANELESS_CHAPTER(kFixedRasterChapter)
PANELESS_CHAPTER(kLightingChapter)
PANELESS_CHAPTER(kTransformChapter)

// framebuffer/
PANELESS_CHAPTER(kAttachmentChapter)
PANELESS_CHAPTER(kBlitChapter)
PANELESS_CHAPTER(kClearChapter)
PANELESS_CHAPTER(kCompletenessChapter)
PANELESS_CHAPTER(kFramebufferChapter)
PANELESS_CHAPTER(kReadPixelsChapter)
PANELESS_CHAPTER(kRenderbufferChapter)

// program/
PANELESS_CHAPTER(kIntrospectionChapter)
PANELESS_CHAPTER(kPipelineChapter)
PANELESS_CHAPTER(kProgramChapter)
PANELESS_CHAPTER(kShaderChapter)
PANELESS_CHAPTER(kUniformChapter)

// texture/
PANELESS_CHAPTER(kCopyImageChapter)
PANELESS_CHAPTER(kCopyTexImageChapter)
PANELESS_CHAPTER(kEglImageChapter)
PANELESS_CHAPTER(kFormatChapter)
PANELESS_CHAPTER(kImageUnitChapter)
PANELESS_CHAPTER(kPixelStoreChapter)
PANELESS_CHAPTER(kSamplerChapter)
PANELESS_CHAPTER(kTexImageChapter)
PANELESS_CHAPTER(kTexStorageChapter)
PANELESS_CHAPTER(kTextureChapter)
PANELESS_CHAPTER(kTextureLevelChapter)
PANELESS_CHAPTER(kTextureParameterChapter)
