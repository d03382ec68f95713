// Reads the numbers of a file, in text or in one of the binary codings.
#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <string_view>

#include "lines.h"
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

// `packed` is the binary form of DRAT, LRAT, FRAT and QRP. RES and RPT have the two with 32 bits.
enum class Coding { text, packed, little_endian, big_endian };

class Scanner {
 public:
  Scanner(std::string_view bytes, Coding coding, size_t start = 0)
      : begin_(bytes.data()), next_(begin_ + start), end_(begin_ + bytes.size()), coding_(coding) {}

  bool binary() const { return coding_ != Coding::text; }
  size_t offset() const { return next_ - begin_; }
  std::string_view bytes() const { return {begin_, size_t(end_ - begin_)}; }
  Scanner from(size_t offset) const { return {bytes(), coding_, offset}; }

  bool at_end() {
    if (!binary()) skip_gap();
    return next_ == end_;
  }

  // Steps over `mark` if it comes next.
  bool take(char mark) {
    if (at_end() || *next_ != mark) return false;
    next_++;
    return true;
  }

  // The letter that says what a step does; in text, `usual` for a step that has none.
  char kind(char usual) {
    if (at_end()) fail_as_cut();
    return binary() || (*next_ >= 'a' && *next_ <= 'z') ? *next_++ : usual;
  }

  int64_t number() {
    if (coding_ == Coding::packed) return signed_number(packed_number());
    return binary() ? word() : text_number();
  }

  // A number that is never negative, and so is packed without a sign.
  int64_t natural() { return coding_ == Coding::packed ? packed_number() : number(); }

  // The numbers up to the next 0.
  void list(Numbers& numbers) {
    numbers.clear();
    while (int64_t value = number()) numbers.push_back(value);
  }

  void skip_list() {
    while (natural()) continue;
  }

  // Names a step for a message, with its line if the file has lines.
  std::string step_at(int64_t step, size_t offset) const {
    return "step " + std::to_string(step) + " of the proof" +
           (binary() ? "" : " (" + line_at(offset) + ")");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    std::string place = binary() ? "" : " at " + line_at(offset());
    throw Invalid{"the proof cannot be read" + place + ": " + cause};
  }

  // A new letter in text is another format's kind of step. In binary it is more likely damage.
  [[noreturn]] void fail_at_kind(char kind) const {
    if (binary()) fail("a step is of no known kind, so the file is damaged");
    throw Unsupported{line_at(offset()) + " of the proof is a kind of step, `" + kind +
                      "`, that hacklab does not know"};
  }

 private:
  [[noreturn]] void fail_as_cut() const { fail("it stops in the middle of a step"); }

  std::string line_at(size_t offset) const {
    return "line " + std::to_string(1 + std::count(begin_, begin_ + offset, '\n'));
  }

  // White space, comments, and whole lines that are no steps.
  void skip_gap() {
    for (bool starts_line = next_ == begin_; next_ != end_ && !is_digit(*next_);) {
      if (is_space(*next_)) starts_line |= is_line_end(*next_++);
      else if (*next_ == 'c' || (starts_line && !is_step({next_, size_t(end_ - next_)})))
        next_ = std::find_if(next_, end_, is_line_end);
      else break;
    }
  }

  int64_t text_number() {
    if (at_end()) fail_as_cut();
    bool negative = *next_ == '-';
    if (negative || *next_ == '+') next_++;
    const char* first = next_;
    int64_t size = 0;
    for (; next_ != end_ && is_digit(*next_); next_++) {
      if (next_ - first == 18) fail("a number is too large");
      size = 10 * size + (*next_ - '0');
    }
    if (next_ == end_ && next_ == first) fail_as_cut();
    if (next_ == first || (next_ != end_ && !is_space(*next_))) fail("expected a number");
    return negative ? -size : size;
  }

  // Seven bits a byte, lowest first.
  int64_t packed_number() {
    int64_t code = 0;
    for (int shift = 0;; shift += 7) {
      if (next_ == end_) fail_as_cut();
      if (shift > 56) fail("a number is too large");
      uint8_t byte = *next_++;
      code |= int64_t(byte & 0x7f) << shift;
      if (byte < 0x80) return code;
    }
  }

  // The lowest bit is the sign.
  int64_t signed_number(int64_t code) const {
    if (code == 1) fail("a literal is minus zero");
    return code & 1 ? -(code >> 1) : code >> 1;
  }

  int64_t word() {
    if (end_ - next_ < 4) fail_as_cut();
    uint32_t bits = 0;
    for (int i = 0; i < 4; i++)
      bits = bits << 8 | uint8_t(next_[coding_ == Coding::big_endian ? i : 3 - i]);
    next_ += 4;
    return int32_t(bits);
  }

  const char *begin_, *next_, *end_;
  Coding coding_;
};
