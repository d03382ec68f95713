// Tells a proof's format from its content. A wrong guess can reject a proof, but never accept one.
#pragma once

#include "scanner.h"

enum class Format { drat, rup, lrat, frat, tracecheck, res, rpt, qrp };
constexpr const char* FORMAT_NAMES[] = {"DRAT",       "RUP", "LRAT", "FRAT",
                                        "TraceCheck", "RES", "RPT",  "QRP"};

struct Layout {
  Format format;
  Coding coding = Coding::text;
  size_t start = 0;
};

constexpr int STEPS_LOOKED_AT = 20;

inline bool on_one_line(std::string_view text, size_t start, size_t end) {
  return text.substr(start, end - start).find_first_of("\r\n") == text.npos;
}

// In binary DRAT a zero byte ends a step, so 'a' or 'd' follows. In LRAT, hints follow the first.
inline bool is_binary_lrat(std::string_view proof, int64_t inputs) {
  Scanner scanner(proof, Coding::packed);
  Numbers numbers;
  bool unlike_drat = false;
  try {
    for (int step = 0; step < STEPS_LOOKED_AT && !scanner.at_end(); step++) {
      if (!scanner.take('d')) {
        if (!scanner.take('a') || scanner.number() <= inputs) return false;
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
  Scanner scanner(proof, Coding::text);
  Numbers numbers;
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

// The formats of the 2011 competition have a header of 256 bytes, whose second word is the coding.
inline Layout after_header(std::string_view proof, Format format) {
  constexpr size_t header_bytes = 256;
  std::string_view coding = proof.substr(4, 3);
  size_t start = proof.size() >= header_bytes ? header_bytes : proof.find('\n');
  if (start == proof.npos) throw Unsupported{"the file holds only part of a proof's header"};
  if (format == Format::rup || coding == "A32") return {format, Coding::text, start};
  if (coding == "L32") return {format, Coding::little_endian, start};
  if (coding == "B32") return {format, Coding::big_endian, start};
  throw Unsupported{"RES and RPT proofs are checked only in the codings A32, L32 and B32"};
}

// Where the proof starts, after the comments that a solver printed first.
inline size_t after_banner(std::string_view proof) {
  for (size_t start = 0;;) {
    std::string_view rest = proof.substr(start);
    size_t end = rest.find('\n');
    bool is_comment = starts_with(rest, "c") || starts_with(rest, "#") || end == 0;
    if (end == rest.npos || !(is_comment || starts_with(rest, "o proof"))) return start;
    start += end + 1;
  }
}

inline Layout binary_layout(std::string_view proof, size_t start, int64_t inputs) {
  if (proof[start] == 'o') return {Format::frat, Coding::packed, start};
  if (proof[start] != 'a' && proof[start] != 'd')
    throw Unsupported{"the proof is in a binary format that hacklab does not know"};
  bool is_lrat = is_binary_lrat(proof.substr(start), inputs);
  return {is_lrat ? Format::lrat : Format::drat, Coding::packed, start};
}

inline Layout detect(std::string_view proof, int64_t inputs) {
  if (starts_with(proof, "%RUP")) return after_header(proof, Format::rup);
  if (starts_with(proof, "%RES")) return after_header(proof, Format::res);
  if (starts_with(proof, "%RPT")) return after_header(proof, Format::rpt);
  size_t start = after_banner(proof);
  std::string_view rest = proof.substr(start);
  if (starts_with(rest, "%QIR"))
    throw Unsupported{"QIR proofs are not checked, since their syntax is not published"};
  if (starts_with(rest, "pseudo-Boolean"))
    throw Unsupported{"VeriPB proofs are checked only for pseudo-Boolean instances"};
  if (starts_with(rest, "p qrp")) return {Format::qrp};
  if (size_t end = rest.find('\0'); end != rest.npos) {
    if (starts_with(rest, "p bqrp")) return {Format::qrp, Coding::packed, start + end + 1};
    return binary_layout(proof, start, inputs);
  }
  Scanner scanner(proof, Coding::text);
  if (scanner.take('o') || scanner.take('a')) return {Format::frat};
  return {text_format(proof, inputs)};
}
