// The chapters of legacy/.
#include "gl/legacy/pixels/chapters.inc"
