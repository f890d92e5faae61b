// The chapters of legacy/.
#include "gl/legacy/pixels/chapters.inc"
PANELESS_CHAPTER(kBlockChapter)
PANELESS_CHAPTER(kConventionalAttributeChapter)
