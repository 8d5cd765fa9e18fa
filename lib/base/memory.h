/* How much memory this process may use. */
#ifndef RS_BASE_MEMORY_H
#define RS_BASE_MEMORY_H

/* The tightest limit in bytes on the process's control group and those above it, in which a batch
 * system keeps a job; INFINITY for none. `root` stands before /proc and /sys, and is usually "". */
double rs_memory_of_job(const char *root);

#endif
