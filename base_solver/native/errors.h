// How compiled code fails: it sets a Python exception, and unwinds by throwing `Raised`.
#pragma once

#define HOT inline __attribute__((always_inline))
#define COLD __attribute__((noinline, cold))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define usually(condition) __builtin_expect_with_probability(!!(condition), 1, 0.7)

using i64 = long long;

struct Raised {};

enum class Error { INDEX, MEMORY, OVERFLOW, RECURSION, TYPE, UNBOUND, VALUE, ZERO_DIVISION };

// Each %lld of the message takes one of the numbers.
[[noreturn]] COLD void fail(Error error, const char *message, i64 first = 0, i64 second = 0);

// A line of the source. The builder lists them in PLACES, and code names one by its index.
struct Place {
  const char *file, *function;
  int line;
};
extern const Place PLACES[];
extern const int PLACE_COUNT;

// Add a line to the traceback, and unwind further.
[[noreturn]] COLD void pass_through(int place);

// Give signal handlers and other threads their turn.
COLD void let_python_run();

#if CHECKED
extern bool reached[];  // by place

// The checked build can be stopped inside any loop and any recursion.
inline unsigned short steps;
HOT void step() {
  if (!++steps) let_python_run();
}

#define AT(place) (reached[at = place] = true)

struct Recursion {
  static inline int depth;
  Recursion() {
    if (depth == 10000) fail(Error::RECURSION, "maximum recursion depth exceeded");
    step();
    depth++;
  }
  ~Recursion() { depth--; }
};
#else
#define AT(place) (at = place)
#endif
