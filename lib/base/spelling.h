/* Finding the name that a user probably meant. */
#ifndef RS_BASE_SPELLING_H
#define RS_BASE_SPELLING_H

#include <stddef.h>

/* Start with `rs_guess guess = {.word = typed}` and offer each known name. Texts are borrowed. */
typedef struct {
    const char *word;
    const char *nearest; /* NULL while no name comes close */
    size_t distance;
} rs_guess;

void rs_guess_offer(rs_guess *guess, const char *name);

#endif
