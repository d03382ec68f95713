// Notes the call stack at each tick of a timer. It lives in the solver's own process, so it needs
// no privileges. watcher.py loads it, and starts the timer.
#include <execinfo.h>
#include <link.h>
#include <signal.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;

constexpr int DEEPEST = 128;
constexpr int INTERRUPTED = 2;  // Before it on the stack are the handler and the kernel's stub.
constexpr auto LATE = std::chrono::microseconds(1300);  // Ticks are a millisecond apart.
constexpr size_t MOST_FRAMES = 1 << 23;
constexpr int END_OF_STACK = -1;

struct Library {
  std::string path_end;
  uintptr_t base, start, end;  // Where it is loaded, and where its code lies.
};

struct Frame {
  int library;
  uint32_t offset;
};

std::vector<Library> libraries;
Frame frames[MOST_FRAMES];  // A signal handler may not allocate. Unused pages cost nothing.
size_t used;
std::atomic<int> passed_ticks;
void (*pass_to_python)(int);
Clock::time_point last_tick;

// Whether any frame lay in a watched library. Work in Python's own code, such as a look-up in a
// dict, has such a frame further up: the line that asked for it.
bool note_stack(void **stack, int depth) {
  size_t before = used;
  for (int i = INTERRUPTED; i < depth; i++) {
    // A return address lies just after its call, and so maybe in the next line.
    uintptr_t address = reinterpret_cast<uintptr_t>(stack[i]) - (i > INTERRUPTED);
    for (size_t k = 0; k < libraries.size(); k++)
      if (libraries[k].start <= address && address < libraries[k].end)
        frames[used++] = {int(k), uint32_t(address - libraries[k].base)};
  }
  if (used == before) return false;
  frames[used++] = {END_OF_STACK, 0};
  return true;
}

void on_tick(int number) {
  // A late tick fell while the process had no core, and shows where it waited, not where it works.
  Clock::time_point before = last_tick;
  last_tick = Clock::now();
  if (last_tick - before > LATE || used + DEEPEST >= MOST_FRAMES) return;
  int error = errno;
  void *stack[DEEPEST];
  if (!note_stack(stack, backtrace(stack, DEEPEST))) {
    passed_ticks++;
    pass_to_python(number);
  }
  errno = error;
}

int find_code(dl_phdr_info *loaded, size_t, void *) {
  Library &library = libraries.back();
  std::string path = loaded->dlpi_name;
  if (path.rfind(library.path_end) == std::string::npos) return 0;
  for (int i = 0; i < loaded->dlpi_phnum; i++) {
    const auto &segment = loaded->dlpi_phdr[i];
    if (segment.p_type != PT_LOAD || !(segment.p_flags & PF_X)) continue;
    library.base = loaded->dlpi_addr;
    library.start = library.base + segment.p_vaddr;
    library.end = library.start + segment.p_memsz;
  }
  return 1;
}

}  // namespace

extern "C" void watch_library(const char *path_end) {
  libraries.push_back({path_end, 0, 0, 0});
  dl_iterate_phdr(find_code, nullptr);
}

extern "C" void start_sampling() {
  void *stack[1];
  backtrace(stack, 1);  // Its first call loads a library, which a signal handler must not do.
  struct sigaction ours = {}, pythons;
  ours.sa_handler = on_tick;
  ours.sa_flags = SA_RESTART;
  sigaction(SIGALRM, &ours, &pythons);
  pass_to_python = pythons.sa_handler;
}

extern "C" int take_passed_ticks() { return passed_ticks.exchange(0); }

// A line for each sample, innermost frame first: LIBRARY:OFFSET LIBRARY:OFFSET ...
extern "C" const char *stacks_as_text() {
  static std::string text;
  for (size_t i = 0; i < used; i++) {
    char word[32];
    snprintf(word, sizeof word, "%d:%x ", frames[i].library, frames[i].offset);
    text += frames[i].library == END_OF_STACK ? "\n" : word;
  }
  return text.c_str();
}
