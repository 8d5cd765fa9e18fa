#ifndef RS_BASE_VERSION_H
#define RS_BASE_VERSION_H

/* The Makefile reads this line too. */
#define RS_VERSION "0.1.0"

#endif
