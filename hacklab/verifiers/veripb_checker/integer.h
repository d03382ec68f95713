// Integers of any size. GMP would serve, but students would have to install its headers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

// A natural number in base 10^9, lowest digit first, with no leading zero.
using Digits = std::vector<uint32_t>;

namespace digits {

constexpr int64_t BASE = 1'000'000'000;

inline Digits trimmed(Digits a) {
  while (!a.empty() && !a.back()) a.pop_back();
  return a;
}

inline int compare(const Digits& a, const Digits& b) {
  if (a.size() != b.size()) return a.size() < b.size() ? -1 : 1;
  for (size_t i = a.size(); i--;)
    if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

// a + sign * b, where b is at most a.
inline Digits add(Digits a, const Digits& b, int sign) {
  a.push_back(0);
  int64_t carry = 0;
  for (size_t i = 0; i < a.size(); i++) {
    int64_t digit = a[i] + carry + (i < b.size() ? sign * int64_t(b[i]) : 0);
    carry = digit < 0 ? -1 : digit / BASE;
    a[i] = digit - carry * BASE;
  }
  return trimmed(std::move(a));
}

inline Digits multiply(const Digits& a, const Digits& b) {
  Digits product(a.size() + b.size());
  for (size_t i = 0; i < a.size(); i++) {
    uint64_t carry = 0;
    for (size_t j = 0; j < b.size() || carry; j++) {
      carry += product[i + j] + (j < b.size() ? uint64_t(a[i]) * b[j] : 0);
      product[i + j] = carry % BASE;
      carry /= BASE;
    }
  }
  return trimmed(std::move(product));
}

// Long division, each digit found by bisection. What remains is left in `rest`.
inline Digits divide(const Digits& a, const Digits& b, Digits& rest) {
  Digits quotient(a.size());
  for (size_t i = a.size(); i--;) {
    rest.insert(rest.begin(), a[i]);
    rest = trimmed(std::move(rest));
    if (compare(rest, b) < 0) continue;
    uint32_t low = 1, high = BASE - 1;
    while (low < high) {
      uint32_t middle = (low + high + 1) / 2;
      if (compare(multiply(b, {middle}), rest) <= 0) low = middle;
      else high = middle - 1;
    }
    quotient[i] = low;
    rest = add(std::move(rest), multiply(b, {low}), -1);
  }
  return trimmed(std::move(quotient));
}

}  // namespace digits

// One machine word while it is below 10^18 in size. Beyond that the word holds just the sign.
class Integer {
 public:
  Integer(int64_t small = 0) : word(small) {}
  Integer(const Integer& other)
      : word(other.word), large(other.large ? new Digits(*other.large) : nullptr) {}
  Integer(Integer&&) = default;
  Integer& operator=(Integer&&) = default;
  Integer& operator=(const Integer& other) { return *this = Integer(other); }

  // False unless the text is digits, after an optional sign.
  static bool parse(std::string_view text, Integer& result) {
    int sign = !text.empty() && text[0] == '-' ? -1 : 1;
    if (!text.empty() && (text[0] == '-' || text[0] == '+')) text.remove_prefix(1);
    auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
    if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) return false;
    auto value = [](std::string_view part) {
      int64_t number = 0;
      for (char letter : part) number = 10 * number + (letter - '0');
      return number;
    };
    if (text.size() <= 18) return result = sign * value(text), true;
    Digits size;
    for (size_t end = text.size(); end; end -= std::min<size_t>(end, 9))
      size.push_back(value(text.substr(end - std::min<size_t>(end, 9), std::min<size_t>(end, 9))));
    return result = from(sign, digits::trimmed(std::move(size))), true;
  }

  std::string text() const {
    if (!large) return std::to_string(word);
    std::string written = (word < 0 ? "-" : "") + std::to_string(large->back());
    for (size_t i = large->size() - 1; i--;)
      written += std::to_string(digits::BASE + (*large)[i]).substr(1);
    return written;
  }

  int sign() const { return (word > 0) - (word < 0); }
  uint64_t hash() const { return large ? large->front() : word; }

  Integer operator-() const {
    Integer opposite = *this;
    opposite.word = -word;
    return opposite;
  }

  Integer& operator+=(const Integer& other) {
    if (!large && !other.large && is_small(word + other.word)) return word += other.word, *this;
    return *this = large_sum(*this, other);
  }

  Integer& operator-=(const Integer& other) {
    if (!large && !other.large && is_small(word - other.word)) return word -= other.word, *this;
    return *this = large_sum(*this, -other);
  }

  Integer& operator*=(const Integer& other) {
    int64_t product;
    if (!large && !other.large && !__builtin_mul_overflow(word, other.word, &product) &&
        is_small(product))
      return word = product, *this;
    return *this = from(sign() * other.sign(), digits::multiply(size(), other.size()));
  }

  // The quotient, rounded up. The divisor is positive.
  Integer divided_up(const Integer& divisor) const {
    if (!large && !divisor.large) return word / divisor.word + (word % divisor.word > 0);
    Digits rest;
    Integer quotient = from(sign(), digits::divide(size(), divisor.size(), rest));
    return quotient += word > 0 && !rest.empty();
  }

  friend int compare(const Integer& a, const Integer& b) {
    if (!a.large && !b.large) return (a.word > b.word) - (a.word < b.word);
    if (a.sign() != b.sign()) return a.sign() < b.sign() ? -1 : 1;
    return a.sign() * digits::compare(a.size(), b.size());
  }

  friend Integer operator+(Integer a, const Integer& b) { return std::move(a += b); }
  friend Integer operator-(Integer a, const Integer& b) { return std::move(a -= b); }
  friend bool operator==(const Integer& a, const Integer& b) { return compare(a, b) == 0; }
  friend bool operator!=(const Integer& a, const Integer& b) { return compare(a, b) != 0; }
  friend bool operator<(const Integer& a, const Integer& b) { return compare(a, b) < 0; }
  friend bool operator>(const Integer& a, const Integer& b) { return compare(a, b) > 0; }
  friend bool operator<=(const Integer& a, const Integer& b) { return compare(a, b) <= 0; }
  friend bool operator>=(const Integer& a, const Integer& b) { return compare(a, b) >= 0; }

 private:
  int64_t word;
  std::unique_ptr<Digits> large;

  static bool is_small(int64_t number) {
    return -digits::BASE * digits::BASE < number && number < digits::BASE * digits::BASE;
  }

  Digits size() const {
    if (large) return *large;
    int64_t size = word < 0 ? -word : word;
    return digits::trimmed({uint32_t(size % digits::BASE), uint32_t(size / digits::BASE)});
  }

  static Integer from(int sign, Digits size) {
    Integer number(sign);
    if (size.size() > 2) {
      number.large = std::make_unique<Digits>(std::move(size));
      return number;
    }
    size.resize(2);
    return sign * (size[0] + size[1] * digits::BASE);
  }

  static Integer large_sum(const Integer& a, const Integer& b) {
    if (digits::compare(a.size(), b.size()) < 0) return large_sum(b, a);
    return from(a.sign(), digits::add(a.size(), b.size(), a.sign() * b.sign()));
  }
};
