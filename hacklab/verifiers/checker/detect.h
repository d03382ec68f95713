// Tells a proof's format from its content. A wrong guess can reject a proof, but never accept one.
#pragma once

#include "scanner.h"

enum class Format { drat, rup, lrat, tracecheck };

struct Layout {
  Format format;
  bool binary = false;
  size_t start = 0;
};

// Thrown for a format that exists but is not checked here.
struct Unsupported {
  std::string name;
};

constexpr int STEPS_LOOKED_AT = 20;

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

inline bool on_one_line(std::string_view text, size_t start, size_t end) {
  return text.substr(start, end - start).find_first_of("\r\n") == text.npos;
}

// In binary DRAT a zero byte ends a step, so 'a' or 'd' follows. In LRAT, hints follow the first.
inline bool is_binary_lrat(std::string_view proof, int64_t inputs) {
  Scanner scanner(proof, true);
  std::vector<int64_t> numbers;
  bool unlike_drat = false;
  try {
    for (int step = 0; step < STEPS_LOOKED_AT && !scanner.at_end(); step++) {
      if (!scanner.binary_step_deletes()) {
        if (scanner.number() <= inputs) return false;
        scanner.list(numbers);
        Scanner ahead = scanner;
        unlike_drat |= !ahead.take('a') && !ahead.take('d');
      }
      scanner.list(numbers);
    }
  } catch (const Invalid&) {
    return false;
  }
  return unlike_drat;
}

// A line of LRAT or TraceCheck starts with an id and holds two lists; one of DRAT holds one.
// Only TraceCheck has `*`, or repeats the instance's clauses under their numbers.
inline Format text_format(std::string_view proof, int64_t inputs) {
  Scanner scanner(proof, false);
  std::vector<int64_t> numbers;
  int steps = 0;
  bool lists_inputs = false, has_hints = false;
  try {
    for (; !scanner.at_end() && !(lists_inputs && steps >= STEPS_LOOKED_AT); steps++) {
      size_t start = scanner.offset();
      int64_t id = scanner.number();
      if (scanner.take('d'))
        return on_one_line(proof, start, scanner.offset()) ? Format::lrat : Format::drat;
      if (id <= 0) return steps < STEPS_LOOKED_AT ? Format::drat : Format::lrat;
      if (scanner.take('*')) return Format::tracecheck;
      scanner.list(numbers);
      bool has_literals = !numbers.empty();
      scanner.list(numbers);
      if (steps < STEPS_LOOKED_AT && !on_one_line(proof, start, scanner.offset()))
        return Format::drat;
      lists_inputs |= numbers.empty() && id <= inputs;
      has_hints |= !numbers.empty() || (has_literals && id > inputs);
    }
  } catch (const Invalid&) {
    // The checker for the format found so far will say what is wrong here.
  }
  if (!has_hints && steps < STEPS_LOOKED_AT) return Format::drat;
  return lists_inputs ? Format::tracecheck : Format::lrat;
}

inline Layout detect(std::string_view proof, int64_t inputs) {
  constexpr size_t header_bytes = 256;
  if (starts_with(proof, "%RUP")) {
    bool padded = proof.size() >= header_bytes;
    return {Format::rup, false, padded ? header_bytes : std::min(proof.find('\n'), proof.size())};
  }
  for (const char* name : {"%RES", "%RPT", "%QIR", "pseudo-Boolean"})
    if (starts_with(proof, name)) throw Unsupported{name};
  if (starts_with(proof, "a") || proof.find('\0') != proof.npos)
    return {is_binary_lrat(proof, inputs) ? Format::lrat : Format::drat, true};
  return {text_format(proof, inputs)};
}
