// The words of an OPB file or a proof, a line at a time.
#pragma once

#include <cctype>
#include <unordered_map>

#include "constraint.h"

// Thrown where the proof is shown to be at fault.
struct Invalid {
  std::string reason;
};

// Thrown where another checker might still accept it.
struct Unsupported {
  std::string reason;
};

inline std::string quoted(std::string_view word) {
  std::string shown(word.substr(0, 40));
  for (char& letter : shown)
    if (letter < ' ' || letter > '~') letter = '?';
  return word.empty() ? "the end of the line" : "`" + shown + "`";
}

// Each variable's number, by its name. The names stay in the files' own text.
using Names = std::unordered_map<std::string_view, uint32_t>;

class Reader {
 public:
  size_t line_number = 0;

  Reader(std::string_view text, Names& names)
      : line_end(text.find('\n') == text.npos ? '\r' : '\n'), text(text), names(names) {}

  // Goes to the next line that is neither empty nor a comment. False at the end of the file.
  bool next_line() {
    while (!text.empty()) {
      line = text.substr(0, text.find(line_end));
      text.remove_prefix(std::min(text.size(), line.size() + 1));
      line_number++;
      take();
      if (!ahead.empty() && ahead[0] != '*') return true;
    }
    return false;
  }

  // Empty at the end of the line.
  std::string_view peek() const { return ahead; }

  std::string_view take() {
    while (!line.empty() && is_blank(line[0])) line.remove_prefix(1);
    size_t size = line.substr(0, 2) == ">=" ? 2 : line.substr(0, 1) == ";" ? 1 : 0;
    if (!size)
      while (size < line.size() && !is_blank(line[size]) && line[size] != ';') size++;
    std::string_view word = ahead;
    ahead = line.substr(0, size);
    line.remove_prefix(size);
    return word;
  }

  bool accept(std::string_view word) { return ahead == word && (take(), true); }
  bool at_end() const { return ahead.empty() || ahead == ";"; }

  [[noreturn]] void expected(const std::string& what) const {
    throw Invalid{"expected " + what + ", found " + quoted(ahead)};
  }

  void expect(std::string_view word) {
    if (!accept(word)) expected(quoted(word));
  }

  bool accept(Integer& number) { return Integer::parse(ahead, number) && (take(), true); }

  Integer integer() {
    Integer number;
    if (!accept(number)) expected("a whole number");
    return number;
  }

  Literal literal() {
    bool is_negated = ahead.substr(0, 1) == "~";
    std::string_view name = ahead.substr(is_negated);
    if (name.empty() || !(std::isalpha(uint8_t(name[0])) || name[0] == '_')) expected("a literal");
    take();
    return 2 * names.try_emplace(name, names.size()).first->second + is_negated;
  }

  std::vector<Term> terms() {
    std::vector<Term> found;
    for (Integer weight; accept(weight);) found.push_back({weight, literal()});
    return found;
  }

  Constraint constraint() {
    std::vector<Term> left = terms();
    expect(">=");
    Constraint found = normalised({std::move(left), integer()});
    if (!ahead.empty()) expect(";");
    return found;
  }

 private:
  char line_end;
  std::string_view text, line, ahead;
  Names& names;

  static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == ',';
  }
};
