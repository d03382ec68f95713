// Python's arithmetic on 64-bit whole numbers and on floats, where C++'s would differ.
#pragma once
#include "errors.h"

using u64 = unsigned long long;

[[noreturn]] inline COLD void too_large() {
  fail(Error::OVERFLOW, "this whole number does not fit in 64 bits. Compute with floats, as in "
                        "float(a) * b, or keep it small with % or &.");
}

HOT i64 add(i64 a, i64 b) { return RARELY(__builtin_add_overflow(a, b, &a)) ? too_large(), 0 : a; }
HOT i64 subtract(i64 a, i64 b) {
  return RARELY(__builtin_sub_overflow(a, b, &a)) ? too_large(), 0 : a;
}
HOT i64 multiply(i64 a, i64 b) {
  return RARELY(__builtin_mul_overflow(a, b, &a)) ? too_large(), 0 : a;
}

// Python rounds a quotient down, and C++ towards zero.
HOT i64 floor_divide(i64 a, i64 b) {
  if (RARELY(!b)) fail(Error::ZERO_DIVISION, "integer division or modulo by zero");
  if (RARELY(b == -1)) return subtract(0, a);
  return a / b - (a % b && (a ^ b) < 0);
}
HOT i64 modulo(i64 a, i64 b) {
  if (RARELY(!b)) fail(Error::ZERO_DIVISION, "integer modulo by zero");
  i64 rest = RARELY(b == -1) ? 0 : a % b;
  return rest && (rest ^ b) < 0 ? rest + b : rest;
}

HOT i64 shift_count(i64 count) {
  if (RARELY(count < 0)) fail(Error::VALUE, "negative shift count");
  return count < 63 ? count : 63;
}
HOT i64 shift_right(i64 a, i64 count) { return a >> shift_count(count); }
HOT i64 shift_left(i64 a, i64 count) {
  i64 shifted = u64(a) << shift_count(count);
  if (RARELY(shifted >> shift_count(count) != a || (count > 63 && a))) too_large();
  return shifted;
}
HOT i64 count_up_to(i64 count, i64 most) {
  if (RARELY(shift_count(count) > most)) too_large();
  return count;
}
HOT i64 low_bits_shifted(i64 a, i64 count) { return count > 63 ? 0 : u64(a) << shift_count(count); }

inline i64 whole_power(i64 base, i64 exponent) {
  i64 result = 1;
  for (; exponent; exponent >>= 1) {
    if (exponent & 1) result = multiply(result, base);
    if (exponent > 1) base = multiply(base, base);
  }
  return result;
}

HOT double divide(double a, double b) {
  if (RARELY(b == 0)) fail(Error::ZERO_DIVISION, "float division by zero");
  return a / b;
}

// Beyond 2**53 a whole number is not exactly a float, and Python does not round it first.
HOT bool is_exact(i64 a) { return u64(a) + (1ULL << 53) <= 1ULL << 54; }
COLD double python_divide(i64 a, i64 b);
HOT double divide(i64 a, i64 b) {
  return RARELY(!b || !is_exact(a) || !is_exact(b)) ? python_divide(a, b) : double(a) / b;
}

// A float with the sign of a - b.
HOT double order(i64 a, double b) {
  if (usually(double(a) != b)) return a - b;
  return b >= 0x1p63 ? -1 : a - i64(b);
}

HOT i64 truncated(double x) {
  if (RARELY(x != x)) fail(Error::VALUE, "cannot convert float NaN to integer");
  if (RARELY(!(x >= -0x1p63 && x < 0x1p63))) too_large();
  return x;
}

// These leave all that is unusual, such as an error, to Python.
double real_power(double base, double exponent);
double real_floor_divide(double a, double b);
double real_modulo(double a, double b);
double math_pow(double base, double exponent);
double math_sqrt(double x), math_log(double x), math_log2(double x), math_exp(double x);

// A number whose type shows only at run time, like `total` after `total = 0` and `total += 0.5`.
struct Number {
  enum { BOOL, INT, FLOAT } kind;
  i64 whole;    // unless it is a FLOAT
  double real;  // always
};
constexpr Number number(bool value) { return {Number::BOOL, value, double(value)}; }
constexpr Number number(i64 value) { return {Number::INT, value, double(value)}; }
constexpr Number number(double value) { return {Number::FLOAT, 0, value}; }

HOT bool are_whole(Number a, Number b) { return a.kind != a.FLOAT && b.kind != b.FLOAT; }
inline Number add(Number a, Number b) {
  return are_whole(a, b) ? number(add(a.whole, b.whole)) : number(a.real + b.real);
}
inline Number subtract(Number a, Number b) {
  return are_whole(a, b) ? number(subtract(a.whole, b.whole)) : number(a.real - b.real);
}
inline Number multiply(Number a, Number b) {
  return are_whole(a, b) ? number(multiply(a.whole, b.whole)) : number(a.real * b.real);
}
inline double divide(Number a, Number b) {
  return are_whole(a, b) ? divide(a.whole, b.whole) : divide(a.real, b.real);
}
inline Number floor_divide(Number a, Number b) {
  if (are_whole(a, b)) return number(floor_divide(a.whole, b.whole));
  return number(real_floor_divide(a.real, b.real));
}
inline Number modulo(Number a, Number b) {
  return are_whole(a, b) ? number(modulo(a.whole, b.whole)) : number(real_modulo(a.real, b.real));
}
inline Number power(Number a, Number b) {
  if (are_whole(a, b) && b.whole >= 0) return number(whole_power(a.whole, b.whole));
  return number(real_power(a.real, b.real));
}
inline Number negate(Number a) {
  return a.kind == a.FLOAT ? number(-a.real) : number(subtract(0, a.whole));
}
inline Number absolute(Number a) {
  if (a.kind == a.FLOAT) return number(__builtin_fabs(a.real));
  return a.whole < 0 ? negate(a) : number(a.whole);
}
inline i64 truncated(Number a) { return a.kind == a.FLOAT ? truncated(a.real) : a.whole; }
inline double order(Number a, Number b) {
  if (are_whole(a, b)) return (a.whole > b.whole) - (a.whole < b.whole);
  if (a.kind != a.FLOAT) return order(a.whole, b.real);
  if (b.kind != b.FLOAT) return -order(b.whole, a.real);
  return a.real == b.real ? 0 : a.real - b.real;
}

// A whole number on its way into a field of fewer bits. Only the checked build looks.
HOT i64 narrowed(i64 value, i64 low, i64 high) {
  if (RARELY(value < low || value > high))
    fail(Error::OVERFLOW, "%lld does not fit here, where numbers end at %lld. Declare it `int`.",
         value, value < low ? low : high);
  return value;
}
