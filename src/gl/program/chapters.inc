// The chapters of this folder. See gl/chapters.inc.
PANELESS_CHAPTER(kIntrospectionChapter)
PANELESS_CHAPTER(kLinkInputChapter)
PANELESS_CHAPTER(kPipelineChapter)
PANELESS_CHAPTER(kProgramChapter)
PANELESS_CHAPTER(kShaderChapter)
PANELESS_CHAPTER(kSpirvChapter)
PANELESS_CHAPTER(kSubroutineChapter)
PANELESS_CHAPTER(kUniformChapter)
