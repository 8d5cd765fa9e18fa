/* Messages and progress on stderr, and the signals that end a program. */
#include "parts.h"

#include "base/output.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define WIPE "\r\033[K"

enum { WARNINGS_KEPT = 16 };

static const double first_progress = 1, progress_interval = 0.25; /* seconds */

static struct {
    const char *name;
    bool terminal;
    double start, start_fraction, last_fraction, due;
    char warnings[WARNINGS_KEPT][RS_MESSAGE_MAX]; /* the latest, in a ring */
    size_t warning_count;
} console;

static volatile sig_atomic_t progress_shown;

static void wipe(void)
{
    if (progress_shown)
        progress_shown = write(STDERR_FILENO, WIPE, sizeof WIPE - 1) < 0;
}

/* The handler has been reset, so the signal raised here ends the process as it would have. */
static void die(int signal_number)
{
    rs_output_remove_drafts();
    wipe();
    (void)raise(signal_number);
}

/* What the parent ignores (nohup) or a library handles (MPI) stays so. A closed pipe always ends
 * the program, and a file size limit shows up as a failed write. */
static void catch_signals(void)
{
    static const int fatal[] = {SIGPIPE, SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGXCPU, SIGALRM,
                                SIGUSR1, SIGUSR2, SIGABRT, SIGSEGV, SIGBUS,  SIGFPE};
    const struct sigaction action = {.sa_handler = die, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < RS_LENGTH(fatal); i++) {
        struct sigaction old;
        if (sigaction(fatal[i], NULL, &old) == 0 &&
            (old.sa_handler == SIG_DFL || (fatal[i] == SIGPIPE && old.sa_handler == SIG_IGN)))
            (void)sigaction(fatal[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN);
}

void cli_console_start(const char *name)
{
    console.name = name;
    console.terminal = isatty(STDERR_FILENO);
    console.last_fraction = INFINITY;
    catch_signals();
}

void cli_console_stop(void)
{
    wipe();
}

static void say(const char *kind, const char *text, const char *remark)
{
    wipe();
    (void)fprintf(stderr, "%s: %s%s%s\n", console.name, kind, text, remark);
}

void cli_say(const char *text)
{
    say("", text, "");
}

/* A warning that each model of a stream would repeat is said once. An assumption that each of many
 * files would repeat is said for two. */
void cli_warn(const char *text)
{
    const char *const assumption = strstr(text, ": assumed: ");
    int alike = 0;
    for (size_t i = 0; i < WARNINGS_KEPT; i++) {
        const char *const earlier = strstr(console.warnings[i], ": assumed: ");
        if (strcmp(text, console.warnings[i]) == 0)
            return;
        alike += assumption != NULL && earlier != NULL && strcmp(assumption, earlier) == 0;
    }
    if (alike > 1)
        return;
    say("warning: ", text, alike > 0 ? " (not repeated for later inputs)" : "");
    (void)snprintf(console.warnings[console.warning_count++ % WARNINGS_KEPT], RS_MESSAGE_MAX, "%s",
                   text);
}

static double seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void cli_progress(const cli_call *call, double fraction)
{
    if (!console.terminal || call->quiet || !isfinite(fraction))
        return;
    const double now = seconds();
    if (fraction < console.last_fraction) { /* a new piece of work */
        console.start = now;
        console.start_fraction = fraction;
        console.due = now + first_progress;
    }
    console.last_fraction = fraction;
    if (fraction >= 1)
        wipe();
    if (now < console.due || fraction <= console.start_fraction || fraction >= 1)
        return;
    console.due = now + progress_interval;
    const double pace = (now - console.start) / (fraction - console.start_fraction);
    const long left = lround(fmin(pace * (1 - fraction), 1e9));
    progress_shown = 1;
    (void)fprintf(stderr, WIPE "%s: %.0f%% done, %ld:%02ld:%02ld left", console.name,
                  floor(100 * fraction), left / 3600, left / 60 % 60, left % 60);
}

void cli_progress_callback(const void *call, double fraction)
{
    cli_progress(call, fraction);
}
