#ifndef RS_BASE_LIMIT_H
#define RS_BASE_LIMIT_H

/* A limit or the size of a buffer. The fuzzers get a small one, which short inputs can reach. */
#ifdef RS_FUZZING
#define RS_LIMIT(real, small) (small)
#else
#define RS_LIMIT(real, small) (real)
#endif

#endif
