// Reads the numbers of a file, in text or in the binary form of DRAT and LRAT.
#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <string_view>

#include "outcome.h"

// The file's bytes. They stay mapped until the program ends.
inline std::string_view map_file(const char* path) {
  struct stat status;
  int file = open(path, O_RDONLY);
  if (file < 0 || fstat(file, &status) != 0) throw Undecided{std::string("cannot open ") + path};
  size_t size = status.st_size;
  void* bytes = size ? mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0) : nullptr;
  close(file);
  if (bytes == MAP_FAILED) throw std::bad_alloc();
  return {static_cast<const char*>(bytes), size};
}

class Scanner {
 public:
  Scanner(std::string_view bytes, bool binary, size_t start = 0)
      : begin_(bytes.data()), next_(begin_ + start), end_(begin_ + bytes.size()), binary_(binary) {}

  bool binary() const { return binary_; }
  size_t offset() const { return next_ - begin_; }

  bool at_end() {
    if (!binary_) skip_gap();
    return next_ == end_;
  }

  // Steps over `mark` if it comes next.
  bool take(char mark) {
    if (at_end() || *next_ != mark) return false;
    next_++;
    return true;
  }

  int64_t number() { return binary_ ? binary_number() : text_number(); }

  // The numbers up to the next 0.
  void list(std::vector<int64_t>& numbers) {
    numbers.clear();
    while (int64_t value = number()) numbers.push_back(value);
  }

  // Binary steps start with a byte that says what they do.
  bool binary_step_deletes() {
    if (take('d')) return true;
    if (!take('a')) fail("a step starts with neither 'a' nor 'd'");
    return false;
  }

  std::string place(size_t offset) const {
    if (binary_) return "byte " + std::to_string(offset);
    return "line " + std::to_string(1 + std::count(begin_, begin_ + offset, '\n'));
  }

  [[noreturn]] void fail(const char* cause) const {
    throw Invalid{"the proof cannot be read at " + place(offset()) + ": " + cause};
  }

 private:
  static bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }

  // White space, comments, and the line `o proof DRUP` that Glucose starts with.
  void skip_gap() {
    while (next_ != end_) {
      if (is_space(*next_)) next_++;
      else if (*next_ == 'c' || (*next_ == 'o' && next_ == begin_))
        while (next_ != end_ && *next_ != '\n' && *next_ != '\r') next_++;
      else break;
    }
  }

  int64_t text_number() {
    if (at_end()) fail("it ends inside a step");
    bool negative = *next_ == '-';
    if (negative || *next_ == '+') next_++;
    const char* first = next_;
    int64_t size = 0;
    for (; next_ != end_ && is_digit(*next_); next_++) {
      if (next_ - first == 18) fail("a number is too large");
      size = 10 * size + (*next_ - '0');
    }
    if (next_ == end_ && next_ == first) fail("it ends inside a step");
    if (next_ == first || (next_ != end_ && !is_space(*next_))) fail("expected a number");
    return negative ? -size : size;
  }

  // Seven bits a byte, lowest first. The lowest bit of all is the sign.
  int64_t binary_number() {
    uint64_t code = 0;
    for (int shift = 0;; shift += 7) {
      if (next_ == end_) fail("it ends inside a step");
      if (shift > 56) fail("a number is too large");
      uint8_t byte = *next_++;
      code |= uint64_t(byte & 0x7f) << shift;
      if (byte < 0x80) break;
    }
    if (code == 1) fail("a literal is minus zero");
    int64_t size = code >> 1;
    return code & 1 ? -size : size;
  }

  const char *begin_, *next_, *end_;
  bool binary_;
};
