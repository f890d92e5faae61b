// The chapters of this folder. See gl/chapters.inc.
PANELESS_CHAPTER(kIntrospectionChapter)
PANELESS_CHAPTER(kPipelineChapter)
PANELESS_CHAPTER(kProgramChapter)
PANELESS_CHAPTER(kShaderChapter)
PANELESS_CHAPTER(kUniformChapter)
