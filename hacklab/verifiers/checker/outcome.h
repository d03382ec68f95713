// How a check ends, and how that is told to the caller.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using Numbers = std::vector<int64_t>;

// Thrown by whatever finds that the proof does not prove its claim.
struct Invalid {
  std::string reason;
  std::string fact = "";  // For programs: `unfinished`, or `clause` and the literals that fail.
};

// Thrown for a proof in a format, or with a kind of step, that is not checked here.
struct Unsupported {
  std::string reason;
};

// Thrown where there is no telling.
struct Undecided {
  std::string reason;
};

// A later report replaces an earlier one, so a verdict can go out before its best reason is known.
inline void report(const char* status, const std::string& reason, const std::string& fact = "") {
  std::printf("f %s\nc %s\ns %s\n", fact.c_str(), reason.c_str(), status);
  std::fflush(stdout);
}

inline std::string spelled(int64_t literal) {
  return (literal < 0 ? "¬" : "") + std::to_string(std::abs(literal));
}

// A clause or a cube as in a textbook, shortened to fit in a message.
inline std::string spelled(const Numbers& literals, bool is_cube = false) {
  constexpr size_t longest = 8;
  std::string noun = is_cube ? "cube" : "clause", sign = is_cube ? " ∧ " : " ∨ ";
  if (literals.empty()) return "the empty " + noun;
  std::string text = "the " + noun + " (" + spelled(literals[0]);
  for (size_t i = 1; i < literals.size() && i < longest; i++) text += sign + spelled(literals[i]);
  return text + (literals.size() > longest ? sign + "…)" : ")");
}

// `step` names the step, and `why` goes on from the clause: "which ..." or "but ...".
inline Invalid bad_clause(const std::string& step, const Numbers& literals,
                          const std::string& why) {
  std::string fact = "clause";
  for (int64_t literal : literals) fact += " " + std::to_string(literal);
  return {step + " adds " + spelled(literals) + ", " + why, fact};
}

inline Invalid unfinished() {
  return {"the proof ends before it reaches a contradiction", "unfinished"};
}
