/* Calls guest.lfk. Each argument names a scenario. */

#define _GNU_SOURCE
#include "guest.h"

#include <assert.h>
#include <dirent.h>
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static bool failedWith(int status, const char *text) {
  return status == 70 && strstr(guest_error(), text);
}

static void expectLeaves(int depth) {
  int64_t leaves = 0;
  assert(guest_leaves(depth, &leaves) == 0 && leaves == 1 << depth);
  assert(!*guest_error());
}

static atomic_int callsBack;

int64_t callBack(int64_t n) {
  ++callsBack;
  int64_t below = 0;
  assert(failedWith(guest_square(-1, &below), "out of"));
  assert(n <= 1 || guest_relay(n - 1, &below) == 0);
  return below;
}

static void values(void) {
  int64_t number = 0;
  assert(guest_square(12, &number) == 0 && number == 144);

  /* These are in read-only memory. */
  static const int64_t given[] = {1, 2, 3};
  static const int16_t shorts[] = {-3, 20000};
  int64_t *same = NULL;
  int64_t length = 0;
  assert(guest_same(given, 3, &same, &length) == 0);
  assert(same != given && length == 3 && same[2] == 3);
  guest_free(same);
  assert(guest_same(NULL, 0, &same, &length) == 0 && length == 0);
  guest_free(same);
  int16_t *doubled = NULL;
  assert(guest_doubled(shorts, 2, &doubled, &length) == 0);
  assert(doubled[0] == -6 && doubled[1] == -25536);
  guest_free(doubled);

  char *text = NULL;
  uint8_t byte = 0;
  assert(guest_greet("Adam", 3, true, &text, &length, &byte) == 0);
  assert(!strcmp(text, "hello, Ada!") && length == 11 && byte == 200);
  guest_free(text);

  guest_Point points[] = {{1, false, 5}, {2, true, 9}}, best, *all = NULL;
  assert(guest_heaviest(points, 2, (guest_Point){3, true, 7}, &best, &all,
                        &length) == 0);
  assert(best.x == 2 && best.int_ && length == 3 && all[2].weight == 7);
  guest_free(all);
}

static void failures(void) {
  int64_t number = 5, *array = NULL;
  assert(failedWith(guest_failHolding(8, &number), "guest.lfk:16:"));
  assert(failedWith(guest_quit(), "exit(0)"));
  assert(failedWith(guest_recurse(-1, &number), "stack overflow"));
  assert(failedWith(guest_allocate(1LL << 44, &array, &number), "memory"));
  assert(failedWith(guest_failWhileOthersTalk(&number), "division by zero"));
  assert(failedWith(guest_same(NULL, 1, &array, &number), "`xs` is null"));
  assert(failedWith(guest_same(&number, -1, &array, &number), "negative"));
  /* A thread fails after the result was given. */
  assert(failedWith(guest_late(0, &array, &number), "at thread: division"));
  assert(number == 5 && !array);

  int before = callsBack;
  assert(guest_late(1, &array, &number) == 0 && callsBack == before + 1);
  guest_free(array);
  assert(guest_relay(5, &number) == 0 && number == 5 && !*guest_error());
}

static void *callMany(void *unused) {
  for (int round = 0; round != 20; ++round) {
    int64_t number = 0;
    expectLeaves(6);
    assert(failedWith(guest_failHolding(1000, &number), "division by zero"));
    assert(guest_square(round, &number) == 0 && number == round * round);
  }
  return unused;
}

static void threads(void) {
  pthread_t callers[4];
  for (int i = 0; i != 4; ++i)
    pthread_create(&callers[i], NULL, callMany, NULL);
  for (int i = 0; i != 4; ++i)
    pthread_join(callers[i], NULL);
}

static long residentMiB(void) {
  long pages = 0;
  FILE *file = fopen("/proc/self/statm", "r");
  assert(fscanf(file, "%*d %ld", &pages) == 1);
  fclose(file);
  return pages * sysconf(_SC_PAGESIZE) >> 20;
}

static void manyFailures(void) {
  long before = residentMiB();
  int64_t number = 0;
  for (int round = 0; round != 10000; ++round)
    assert(guest_failHolding(1 << 20, &number) == 70);
  assert(residentMiB() - before < 100);
}

/* Counts the other threads, or those of them that are not asleep. */
static int countThreads(bool onlyAwake) {
  int count = -1;
  DIR *tasks = opendir("/proc/self/task");
  for (struct dirent *task; (task = readdir(tasks));) {
    char path[300], state = 'S';
    snprintf(path, sizeof path, "/proc/self/task/%s/stat", task->d_name);
    FILE *file = task->d_name[0] == '.' ? NULL : fopen(path, "r");
    if (!file)
      continue;
    count +=
        fscanf(file, "%*d %*s %c", &state) == 1 && (!onlyAwake || state != 'S');
    fclose(file);
  }
  closedir(tasks);
  return count;
}

/* It must be the first scenario. */
static void manners(void) {
  struct rlimit before, after;
  getrlimit(RLIMIT_DATA, &before);
  assert(countThreads(false) == 0);
  guest_set_workers(1);
  expectLeaves(8);
  assert(countThreads(false) == 0);
  guest_set_workers(3);
  expectLeaves(8);
  assert(countThreads(false) != 0);
  for (int tries = 0; countThreads(true) != 0; ++tries) {
    assert(tries != 10000);
    usleep(1000);
  }

  int ends[2];
  assert(pipe(ends) == 0 && dup2(ends[1], 1) == 1 && close(ends[0]) == 0);
  assert(failedWith(guest_say("unheard", 7), "Broken pipe"));
  assert(__fbufsize(stdout) == 0);
  for (int number = 1; number != 32; ++number) {
    struct sigaction action;
    assert(sigaction(number, NULL, &action) == 0);
    assert(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
  }
  getrlimit(RLIMIT_DATA, &after);
  assert(before.rlim_cur == after.rlim_cur);

  double third = 0;
  fesetround(FE_UPWARD);
  assert(guest_third(1, &third) == 0 && third == 0x1.5555555555555p-2);
  volatile double one = 1;
  assert(one / 3 > third);
  fesetround(FE_TONEAREST);
}

static void forks(void) {
  expectLeaves(8);
  if (fork() == 0) {
    failures();
    expectLeaves(8);
    exit(0);
  }
  int status = 1;
  assert(wait(&status) > 0 && status == 0);
  expectLeaves(8);
}

int main(int count, char **names) {
  const struct {
    const char *name;
    void (*run)(void);
  } scenarios[] = {{"values", values},   {"failures", failures},
                   {"threads", threads}, {"many-failures", manyFailures},
                   {"manners", manners}, {"forks", forks}};
  for (int i = 1; i != count; ++i) {
    size_t found = 0;
    while (strcmp(scenarios[found].name, names[i]))
      assert(++found != sizeof scenarios / sizeof *scenarios);
    scenarios[found].run();
  }
}
