#include "base/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 48 };

static bool alike(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b) || (a == '_' && b == '-');
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours each count one. */
static size_t edits(const char *a, size_t m, const char *b, size_t n)
{
    size_t d[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1,
                            d[i - 1][j - 1] + (alike(a[i - 1], b[j - 1]) ? 0 : 1));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[m][n];
}

void rs_guess_offer(rs_guess *guess, const char *name)
{
    const size_t m = strlen(guess->word), n = strlen(name);
    if (m > LONGEST || n > LONGEST)
        return;
    /* In half edits, so that a name cut short or run on ranks between one slip and two. */
    size_t distance = 2 * edits(guess->word, m, name, n);
    if (least(m, n) >= 2 && strncasecmp(guess->word, name, least(m, n)) == 0)
        distance = least(distance, 3);
    if (distance <= 2 + 2 * (m / 4) + m / 2 % 2 &&
        (guess->nearest == NULL || distance < guess->distance)) {
        guess->nearest = name;
        guess->distance = distance;
    }
}
