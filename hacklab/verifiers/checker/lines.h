// Tells the steps of a text proof from the other lines that a solver prints among them.
// Passing over a line is always sound: it can only make a proof fail.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

// Whether a line that starts so can be a step: numbers, perhaps after a letter for its kind.
inline bool is_step(std::string_view line) {
  size_t next = 0;
  if (line[0] >= 'a' && line[0] <= 'z') {
    if (line[0] == 'c' || line[0] == 's' || line[0] == 'v') return false;
    next = line.find_first_not_of(" \t\r\n", 1);
  }
  if (next < line.size() && (line[next] == '-' || line[next] == '+')) next++;
  return next >= line.size() || is_digit(line[next]) || line[next] == '*';
}

// Why a text proof that fails may still be right for another checker, if there is such a reason.
inline std::optional<std::string> doubt_about(std::string_view proof) {
  bool is_output = false, has_steps = false;
  size_t number = 0, foreign = 0, torn = 0;  // Lines count from 1.
  for (size_t start = 0, end; start < proof.size(); start = end + 1) {
    end = std::min(proof.find('\n', start), proof.size());
    std::string_view line = proof.substr(start, end - start);
    line.remove_prefix(std::min(line.find_first_not_of(" \t\r"), line.size()));
    number++;
    if (line.empty()) continue;
    bool is_known;
    if (is_step(line)) {
      if (!torn && line.find('c') != line.npos) torn = number;
      // Strange words in the first step show another format. In a later one they show damage.
      size_t strange = has_steps ? line.npos : line.find_first_not_of("0123456789+-*dl \t\r", 1);
      is_known = strange == line.npos || line[strange] == 'c';
      has_steps = true;
    } else {
      is_output |= starts_with(line, "s UNSAT") || starts_with(line, "UNSATISFIABLE");
      is_known = (line[0] == 'c' && (line.size() == 1 || is_space(line[1]))) ||
                 starts_with(line, "o proof");
    }
    if (!is_known && !foreign) foreign = number;
  }
  if (is_output && !has_steps) return "the file holds a solver's output, but no proof";
  if (is_output && torn)
    return "the solver printed a comment into the middle of its proof, at line " +
           std::to_string(torn) + "; have it write the proof to a file of its own";
  if (is_output || !foreign) return std::nullopt;
  return "the proof is in a format that hacklab does not know (see its line " +
         std::to_string(foreign) + ")";
}
