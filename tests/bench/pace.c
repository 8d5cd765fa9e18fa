/* pace SECONDS COMMAND...: prints the seconds that a step takes, for a run of rh-run that writes
 * its series to the standard output, and then stops that run.
 *
 * The series is flushed about once a second, as a row is written. So the last row of each burst is
 * new, and two of them time the steps between, with no start and no writing to take out. */
#include "clock.h"

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* A burst is over after this long without more. */
enum { PAUSE_MS = 5 };

/* The first steps fill tables and touch new memory. */
enum { WARMING_STEPS = 2 };

typedef struct {
    int from;
    long digits; /* of the step so far, at the start of a line; -1 elsewhere */
    long first, last;
    double seconds; /* when the last came */
} series;

static void take(series *s, char c)
{
    if (c == ' ' && s->digits >= 0) {
        s->first = s->first < 0 ? s->digits : s->first;
        s->last = s->digits;
    }
    const bool digit = s->digits >= 0 && c >= '0' && c <= '9';
    s->digits = c == '\n' ? 0 : digit ? 10 * s->digits + (c - '0') : -1;
}

/* False at the end of the series. */
static bool next_burst(series *s)
{
    do {
        char text[BUFSIZ];
        const ssize_t length = read(s->from, text, sizeof text);
        if (length <= 0)
            return false;
        s->seconds = bench_clock();
        for (ssize_t n = 0; n < length; n++)
            take(s, text[n]);
    } while (poll(&(struct pollfd){.fd = s->from, .events = POLLIN}, 1, PAUSE_MS) > 0);
    return true;
}

/* 0 if the series ends too soon. */
static double pace_of(int from, double seconds)
{
    series now = {.from = from, .first = -1, .last = -1};
    while (now.last < now.first + WARMING_STEPS)
        if (!next_burst(&now))
            return 0;
    const series start = now;
    while (now.seconds < start.seconds + seconds || now.last == start.last)
        if (!next_burst(&now))
            return 0;
    return (now.seconds - start.seconds) / (double)(now.last - start.last);
}

int main(int argc, char **argv)
{
    int ends[2];
    const pid_t child = argc > 2 && pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        (void)fputs("usage: pace SECONDS COMMAND...\n", stderr);
        return 2;
    }
    if (child == 0) {
        (void)dup2(ends[1], STDOUT_FILENO);
        execvp(argv[2], argv + 2);
        _exit(127);
    }
    (void)close(ends[1]);
    const double pace = pace_of(ends[0], strtod(argv[1], NULL));
    (void)kill(child, SIGTERM);
    (void)waitpid(child, NULL, 0);
    if (pace == 0) {
        (void)fprintf(stderr, "pace: %s ended too soon\n", argv[2]);
        return 1;
    }
    printf("%.6g\n", pace);
    return 0;
}
