#ifndef RS_BASE_VERSION_H
#define RS_BASE_VERSION_H

/* The Makefile reads this line too, and include/radstep.h repeats it. */
#define RS_VERSION "0.3.0"

#endif
