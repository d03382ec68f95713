// How a check ends, and how that is told to the caller.
#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

// Thrown by whatever finds that the proof is no refutation.
struct Invalid {
  std::string reason;
};

// Thrown where there is no telling.
struct Undecided {
  std::string reason;
};

// A later report replaces an earlier one, so a verdict can go out before its best reason is known.
inline void report(const char* status, const std::string& reason) {
  std::printf("c %s\ns %s\n", reason.c_str(), status);
  std::fflush(stdout);
}

// A clause as the file spells it, shortened to fit in a message.
inline std::string spelled(const std::vector<int64_t>& literals) {
  constexpr size_t longest = 8;
  if (literals.empty()) return "the empty clause";
  std::string text = "the clause ";
  for (size_t i = 0; i < literals.size() && i < longest; i++)
    text += std::to_string(literals[i]) + " ";
  return text + (literals.size() > longest ? "... 0" : "0");
}
