// The chapters of legacy/.
#include "gl/legacy/pixels/chapters.inc"
PANELESS_CHAPTER(kAttributeStackChapter)
PANELESS_CHAPTER(kBlockChapter)
PANELESS_CHAPTER(kConventionalAttributeChapter)
PANELESS_CHAPTER(kRenderModeChapter)
PANELESS_CHAPTER(kEvaluatorChapter)
PANELESS_CHAPTER(kListChapter)
PANELESS_CHAPTER(kOldNameChapter)
