// The chapters of this folder. See gl/chapters.inc.
PANELESS_CHAPTER(kAttachmentChapter)
PANELESS_CHAPTER(kBlitChapter)
PANELESS_CHAPTER(kClearChapter)
PANELESS_CHAPTER(kCompletenessChapter)
PANELESS_CHAPTER(kFramebufferChapter)
PANELESS_CHAPTER(kReadPixelsChapter)
PANELESS_CHAPTER(kRenderbufferChapter)
